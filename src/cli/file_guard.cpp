#include "cli/file_guard.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"

namespace oddsmith::cli {

FileGuard::FileGuard() {
  watch_inputs([this](const std::string& path) { add_input(path); });
}

FileGuard::~FileGuard() { watch_inputs({}); }

void FileGuard::add_input(const std::string& path) {
  for (const Output& output : outputs_) require_apart(output, path);
  inputs_.push_back(path);
}

void FileGuard::add_output(const std::string& flag, const std::string& path) {
  const Output output{flag, path};
  for (const std::string& input : inputs_) require_apart(output, input);
  for (const Output& other : outputs_) {
    if (!is_same_output(other.path, path)) continue;
    throw usage_error(
        fmt::format("{} and {} name the same file; choose another name for one", other.flag, flag));
  }
  require_writable(path);
  outputs_.push_back(output);
}

void FileGuard::require_apart(const Output& output, const std::string& input) {
  struct stat written {};
  struct stat read {};
  if (stat(output.path.c_str(), &written) != 0 || !S_ISREG(written.st_mode)) return;
  if ((input == "-" ? fstat(STDIN_FILENO, &read) : stat(input.c_str(), &read)) != 0) return;
  if (written.st_dev != read.st_dev || written.st_ino != read.st_ino) return;
  throw usage_error(fmt::format("writing {} would replace an input, {}; give {} another name",
                                output.path, input == "-" ? "the file on standard input" : input,
                                output.flag));
}

}  // namespace oddsmith::cli
