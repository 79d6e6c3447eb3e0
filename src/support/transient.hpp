#pragma once

#include <atomic>
#include <string>

namespace oddsmith {

/// The path of a file, or of a folder of files, that must not outlive the process. It is removed by
/// the destructor or, where the process ends without unwinding, by `remove_all`. Thread-safe.
class Transient {
 public:
  explicit Transient(std::string path);
  Transient(const Transient&) = delete;
  Transient& operator=(const Transient&) = delete;
  ~Transient();

  [[nodiscard]] const std::string& path() const { return path_; }

  /// A signal handler may call it. Requires: the process ends next.
  static void remove_all();

 private:
  std::string path_;
  std::atomic<const char*>* slot_ = nullptr;
};

}  // namespace oddsmith
