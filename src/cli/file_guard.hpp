#pragma once

#include <string>
#include <vector>

namespace oddsmith::cli {

/// Keeps a run's outputs apart from each other and from every file that it reads, in whichever
/// order they are met. While it lives, it is told of each input by the code that opens it.
class FileGuard {
 public:
  FileGuard();
  FileGuard(const FileGuard&) = delete;
  FileGuard& operator=(const FileGuard&) = delete;
  ~FileGuard();

  /// "-" is standard input. Throws: a usage Error if an output would replace it.
  void add_input(const std::string& path);

  /// Call it before the work. Throws: a usage Error if writing the file would replace an input or
  /// another output, and an Error if it cannot be written.
  void add_output(const std::string& flag, const std::string& path);

 private:
  struct Output {
    std::string flag;
    std::string path;
  };

  static void require_apart(const Output& output, const std::string& input);

  std::vector<std::string> inputs_;
  std::vector<Output> outputs_;
};

}  // namespace oddsmith::cli
