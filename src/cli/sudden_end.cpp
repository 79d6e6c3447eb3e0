#include "cli/sudden_end.hpp"

#include <unistd.h>

#include "cli/session.hpp"
#include "report/json.hpp"
#include "support/transient.hpp"

namespace oddsmith::cli {

SuddenEnd::SuddenEnd(const Error& error, bool json)
    : line_(std::string(error.what()) + "\n"), json_(json ? report::error_json(error) : "") {
  if (isatty(STDERR_FILENO) != 0) line_.insert(0, "\r\x1B[K");  // Erases any progress.
}

void SuddenEnd::happen() const {
  Transient::remove_all();
  [[maybe_unused]] const ssize_t told = write(STDERR_FILENO, line_.data(), line_.size());
  [[maybe_unused]] const ssize_t shown = write(STDOUT_FILENO, json_.data(), json_.size());
  _exit(out_of_limit);
}

}  // namespace oddsmith::cli
