#include "support/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <filesystem>
#include <optional>
#include <system_error>

#include "support/error.hpp"
#include "support/transient.hpp"

namespace oddsmith {
namespace {

namespace fs = std::filesystem;

// Each step returns 0 or the error's number.

int write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count >= 0) text.remove_prefix(count);
    if (count < 0 && errno != EINTR) return errno;
  }
  return 0;
}

int write_to_disk(int file, std::string_view text) {
  if (const int failure = write_all(file, text)) return failure;
  return fsync(file) == 0 ? 0 : errno;
}

int closing(int file, int failure) { return close(file) != 0 && failure == 0 ? errno : failure; }

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// Follows links, also one to a file that does not exist yet.
fs::path target_of(fs::path path) {
  constexpr int most_links = 40;  // As in Linux.
  for (int followed = 0; followed < most_links; ++followed) {
    std::error_code no_link;
    const fs::path next = fs::read_symlink(path, no_link);
    if (no_link) break;
    path = folder_of(path) / next;
  }
  return path;
}

/// The name is short, as the target's may be as long as a name can be. The time tells apart
/// processes of one number, in containers or on machines that share the folder.
std::string draft_beside(const fs::path& target) {
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  return folder_of(target) / fmt::format(".oddsmith-{}-{:x}.tmp", gettid(), now);
}

using Writer = int (*)(int, std::string_view);

/// Gives the file its name only once it is whole, so that a process that is killed leaves nothing
/// behind. Returns nothing where the system cannot do that.
std::optional<int> write_unnamed(const std::string& draft, std::string_view text, mode_t mode,
                                 Writer writer) {
  const int file = open(folder_of(draft).c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
  if (file < 0) return std::nullopt;
  const int failure = writer(file, text);
  const std::string handle = fmt::format("/proc/self/fd/{}", file);
  if (failure != 0 ||
      linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW) == 0)
    return closing(file, failure);
  close(file);
  return std::nullopt;
}

int write_draft(const Transient& draft, std::string_view text, mode_t mode, Writer writer) {
  if (const std::optional<int> failure = write_unnamed(draft.path(), text, mode, writer))
    return *failure;
  const int file = open(draft.path().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  return file < 0 ? errno : closing(file, writer(file, text));
}

/// What forbids giving a draft the name of this regular file, though its folder takes new files.
int why_irreplaceable(const fs::path& target) {
  struct statx file {};
  struct stat folder {};
  if (statx(AT_FDCWD, target.c_str(), 0, STATX_UID, &file) != 0 ||
      stat(folder_of(target).c_str(), &folder) != 0)
    return 0;
  if ((file.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0) return EBUSY;
  const uid_t user = geteuid();
  const bool is_anothers =
      (folder.st_mode & S_ISVTX) != 0 && user != 0 && user != file.stx_uid && user != folder.st_uid;
  return is_anothers || (file.stx_attributes & STATX_ATTR_APPEND) != 0 ? EPERM : 0;
}

/// What a path names before it is written to.
struct Destination {
  explicit Destination(const std::string& path) {
    struct stat status {};
    exists = stat(path.c_str(), &status) == 0;
    mode = status.st_mode;
    if (!exists) {
      failure = errno == ENOENT ? 0 : errno;
    } else if (S_ISDIR(mode) || S_ISSOCK(mode)) {
      failure = S_ISDIR(mode) ? EISDIR : ENXIO;
    } else if (faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) {
      failure = errno;
    }
  }

  [[nodiscard]] bool is_stream() const { return exists && !S_ISREG(mode); }

  bool exists;
  mode_t mode;
  int failure = 0;
};

int replace(const std::string& path, std::string_view text) {
  const Destination before(path);
  if (before.failure != 0) return before.failure;
  if (before.is_stream()) {
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : closing(file, write_all(file, text));
  }
  const fs::path target = target_of(path);
  const Transient draft(draft_beside(target));
  if (const int failure = write_draft(draft, text, before.exists ? 0600 : 0666, &write_to_disk))
    return failure;
  if (before.exists) chmod(draft.path().c_str(), before.mode & ALLPERMS);
  return rename(draft.path().c_str(), target.c_str()) == 0 ? 0 : errno;
}

/// Does all but the last step of `replace`, with one byte, which a full disk refuses.
int rehearse(const std::string& path) {
  const Destination before(path);
  if (before.failure != 0 || before.is_stream()) return before.failure;
  const fs::path target = target_of(path);
  if (const int failure = before.exists ? why_irreplaceable(target) : 0) return failure;
  return write_draft(Transient(draft_beside(target)), "\n", 0600, &write_all);
}

const char* remedy_for(int failure) {
  switch (failure) {
    case ENOENT:
    case ENOTDIR:
      return "make its folder first, or check the path";
    case EISDIR:
      return "name a file in that folder";
    case ENAMETOOLONG:
      return "choose a shorter name";
    case EACCES:
    case EPERM:
    case EROFS:
    case EBUSY:
      return "choose a file that you may replace, in a folder that you may write to";
    default:
      return "check the path and the free space";
  }
}

void require_written(const std::string& path, int failure) {
  if (failure == 0) return;
  throw input_error("FileError",
                    fmt::format("cannot write this file ({}); {}",
                                std::generic_category().message(failure), remedy_for(failure)),
                    {path});
}

}  // namespace

void write_file(const std::string& path, std::string_view text) {
  require_written(path, replace(path, text));
}

void require_writable(const std::string& path) { require_written(path, rehearse(path)); }

bool is_same_output(const std::string& first, const std::string& second) {
  if (Destination(first).is_stream()) return false;
  const fs::path one = target_of(first);
  const fs::path other = target_of(second);
  std::error_code absent;
  return one.filename() == other.filename() &&
         fs::equivalent(folder_of(one), folder_of(other), absent);
}

}  // namespace oddsmith
