#include "support/transient.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <utility>

namespace oddsmith {
namespace {

// A signal handler can reach nothing but globals. A job has at most two paths at a time, and a
// program that runs many jobs at once never calls `remove_all`.
std::array<std::atomic<const char*>, 8> transient_paths{};

/// Allocates nothing.
void remove_with_files(const char* path) {
  if (unlink(path) == 0) return;
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (folder < 0) return;
  alignas(dirent64) std::array<char, 2048> block{};
  for (ssize_t size = 0; (size = getdents64(folder, block.data(), block.size())) > 0;) {
    for (ssize_t at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(block.data() + at);
      unlinkat(folder, entry->d_name, 0);
      at += entry->d_reclen;
    }
  }
  close(folder);
  rmdir(path);
}

}  // namespace

Transient::Transient(std::string path) : path_(std::move(path)) {
  for (std::atomic<const char*>& slot : transient_paths) {
    if (const char* vacant = nullptr; !slot.compare_exchange_strong(vacant, path_.c_str()))
      continue;
    slot_ = &slot;
    break;
  }
}

Transient::~Transient() {
  remove_with_files(path_.c_str());
  if (slot_ == nullptr || slot_->exchange(nullptr) == path_.c_str()) return;
  while (true) pause();  // A handler on another thread is using the path, and ends the process.
}

void Transient::remove_all() {
  for (std::atomic<const char*>& slot : transient_paths) {
    if (const char* path = slot.exchange(nullptr)) remove_with_files(path);
  }
}

}  // namespace oddsmith
