#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "support/limits.hpp"
#include "support/transient.hpp"

namespace oddsmith::mip {

/// The first program of that name on the PATH.
[[nodiscard]] std::optional<std::filesystem::path> find_program(const std::string& name);

/// A private folder under the system's temporary one, removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder();

  [[nodiscard]] std::filesystem::path path() const { return folder_.path(); }
  /// Empty if there is no such file.
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  Transient folder_;
};

/// Runs a program in `folder`, without a shell and with its output in the file `log` there. Its
/// memory counts towards the limit. At a limit it is asked to stop and soon killed, with any
/// processes that it has started, and the limit is returned.
[[nodiscard]] Stop run_child(const std::filesystem::path& program,
                             std::vector<std::string> arguments, const ScratchFolder& folder,
                             const Limits& limits);

}  // namespace oddsmith::mip
