#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "support/limits.hpp"

namespace oddsmith {

/// A file that a job reads; every reader goes through it. A wait for a pipe or a terminal polls the
/// limits. Every member throws Error and LimitReached.
class InputFile {
 public:
  /// "-" is standard input. Errors are placed at `where`.
  InputFile(const std::string& path, Location where, const Limits& limits);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Only a regular file has one.
  [[nodiscard]] std::optional<std::size_t> size() const { return size_; }

  /// Returns how many bytes it has read, which is less than `place` holds only at the end.
  [[nodiscard]] std::size_t read(std::span<char> place);

  /// The next byte, which is left for whoever reads standard input next. Requires: the path is "-".
  [[nodiscard]] std::optional<char> peek();

 private:
  [[nodiscard]] Error unreadable() const;
  void wait_for_bytes() const;

  Location where_;
  const Limits& limits_;
  bool is_standard_;
  bool ended_ = false;
  int file_ = 0;
  std::optional<std::size_t> size_;
};

/// From now on, `watcher` gets the path of each input before it is opened, and may refuse it by
/// throwing. It is for a program that runs one job at a time; an empty one ends the watch.
void watch_inputs(std::function<void(const std::string&)> watcher);

}  // namespace oddsmith
