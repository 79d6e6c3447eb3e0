#include "support/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "support/error.hpp"

namespace oddsmith {
namespace {

namespace fs = std::filesystem;

/// Returns 0 or the error's number.
int write_and_close(int file, std::string_view text, bool durable) {
  int failure = 0;
  while (failure == 0 && !text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count >= 0) text.remove_prefix(count);
    if (count < 0 && errno != EINTR) failure = errno;
  }
  if (failure == 0 && durable && fsync(file) != 0) failure = errno;
  if (close(file) != 0 && failure == 0) failure = errno;
  return failure;
}

int replace(const std::string& path, std::string_view text) {
  std::error_code absent;
  const fs::file_status before = fs::status(path, absent);
  if (fs::exists(before) && !fs::is_regular_file(before)) {
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : write_and_close(file, text, false);
  }
  const std::string target = fs::exists(before) ? fs::canonical(path, absent).string() : path;
  const std::string draft = fmt::format("{}.{}.tmp", target, getpid());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  if (fs::exists(before)) fs::permissions(draft, before.permissions(), absent);
  int failure = write_and_close(file, text, true);
  if (failure == 0 && rename(draft.c_str(), target.c_str()) != 0) failure = errno;
  if (failure != 0) unlink(draft.c_str());
  return failure;
}

}  // namespace

void write_file(const std::string& path, std::string_view text) {
  const int failure = replace(path, text);
  if (failure == 0) return;
  throw input_error("FileError",
                    fmt::format("cannot write this file ({}); check the path and the free space",
                                std::generic_category().message(failure)),
                    {path});
}

}  // namespace oddsmith
