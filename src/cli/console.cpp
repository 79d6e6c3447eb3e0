#include "cli/console.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "report/text.hpp"
#include "support/error.hpp"

namespace oddsmith::cli {

Console::Console() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void Console::attach(Options& options, bool quiet) {
  if (quiet) return;
  options.on_warning = [this](const std::string& line) { note(line); };
  if (isatty(STDERR_FILENO) == 0) return;
  options.on_progress = [this](const Progress& progress) {
    std::fprintf(stderr, "\r%s\x1B[K", report::progress_line(progress).c_str());
    progress_shown_ = true;
  };
}

bool Console::output_failed() { return std::ferror(stdout) != 0; }

bool Console::cut_short_by_user() {
  pollfd output{STDOUT_FILENO, 0, 0};
  return output_failed() && isatty(STDERR_FILENO) != 0 && poll(&output, 1, 0) > 0 &&
         (output.revents & POLLERR) != 0;
}

void Console::erase_progress() {
  if (progress_shown_) std::fputs("\r\x1B[K", stderr);
  progress_shown_ = false;
}

void Console::note(const std::string& line) {
  erase_progress();
  std::fprintf(stderr, "%s\n", report::printable(line).c_str());
}

void Console::print(const std::string& text) {
  erase_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw input_error("FileError",
                      "cannot write the whole result to standard output (" +
                          std::generic_category().message(errno) + "); write it to a file with -o",
                      {});
  }
}

}  // namespace oddsmith::cli
