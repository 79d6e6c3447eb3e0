#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "support/limits.hpp"

namespace oddsmith::mip {

/// The first program of that name on the PATH.
[[nodiscard]] std::optional<std::filesystem::path> find_program(const std::string& name);

/// A private folder under the system's temporary one, removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Empty if there is no such file.
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

/// Runs a program in `folder`, without a shell and with its output in the file `log` there. Its
/// memory counts towards the limit. At a limit it is asked to stop and soon killed, and the limit
/// is returned.
[[nodiscard]] Stop run_child(const std::filesystem::path& program,
                             std::vector<std::string> arguments, const ScratchFolder& folder,
                             const Limits& limits);

}  // namespace oddsmith::mip
