#include "support/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "support/error.hpp"

namespace oddsmith {
namespace {

constexpr int milliseconds_between_polls = 20;

std::function<void(const std::string&)> input_watcher;
std::optional<char> peeked_byte;  // Of standard input, of which the process has only one.

}  // namespace

InputFile::InputFile(const std::string& path, Location where, const Limits& limits)
    : where_(std::move(where)), limits_(limits), is_standard_(path == "-") {
  if (input_watcher) input_watcher(path);
  // Or opening a named pipe would wait for its writer.
  file_ = is_standard_ ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (file_ < 0) throw unreadable();
  struct stat status {};
  if (fstat(file_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
}

InputFile::~InputFile() {
  if (!is_standard_) close(file_);
}

std::size_t InputFile::read(std::span<char> place) {
  std::size_t filled = 0;
  if (is_standard_ && peeked_byte && !place.empty()) {
    place[filled++] = *peeked_byte;
    peeked_byte.reset();
  }
  while (filled < place.size() && !ended_) {
    if (!size_) wait_for_bytes();
    const ssize_t count = ::read(file_, place.data() + filled, place.size() - filled);
    if (count < 0 && errno != EINTR && errno != EAGAIN) throw unreadable();
    if (count > 0) filled += count;
    ended_ = count == 0;
  }
  return filled;
}

std::optional<char> InputFile::peek() {
  if (char next = 0; read({&next, 1}) == 1) peeked_byte = next;
  return peeked_byte;
}

Error InputFile::unreadable() const {
  return input_error("FileError",
                     fmt::format("cannot read this file ({}); check the path",
                                 std::generic_category().message(errno)),
                     where_);
}

void InputFile::wait_for_bytes() const {
  pollfd input{file_, POLLIN, 0};
  for (int wait = 0; poll(&input, 1, wait) <= 0; wait = milliseconds_between_polls) limits_.check();
}

void watch_inputs(std::function<void(const std::string&)> watcher) {
  input_watcher = std::move(watcher);
}

}  // namespace oddsmith
