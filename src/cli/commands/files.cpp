#include "cli/commands/files.hpp"

#include <filesystem>
#include <utility>

namespace oddsmith::cli {

Flag report_flag(std::string& target, std::string help) {
  return text_flag("--report", "FILE.html", std::move(help), target);
}

void require_other_file(const std::string& output, std::span<const std::string> inputs) {
  for (const std::string& input : inputs) {
    std::error_code absent;
    if (std::filesystem::is_regular_file(output, absent) &&
        std::filesystem::equivalent(output, input, absent)) {
      throw usage_error("writing " + output + " would replace an input; choose another name");
    }
  }
}

}  // namespace oddsmith::cli
