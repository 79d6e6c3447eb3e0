#include "cli/commands/files.hpp"

#include <filesystem>
#include <utility>

#include "cli/session.hpp"
#include "support/error.hpp"
#include "table/text.hpp"

namespace oddsmith::cli {

Flag report_flag(std::string& target, std::string help) {
  return text_flag("--report", "FILE.html", std::move(help), target);
}

std::string ending_of(const std::filesystem::path& path) {
  return table::folded(path.extension().string());
}

void check_report_path(const std::string& report, const std::string& output,
                       std::span<const std::string> inputs) {
  require_other_file(report, inputs);
  if (output.empty() || report.empty()) return;
  const auto place = [](const std::string& path) {
    std::error_code fault;
    const auto found = std::filesystem::weakly_canonical(std::filesystem::absolute(path), fault);
    return fault ? std::filesystem::path(path) : found;
  };
  if (place(output) == place(report))
    throw usage_error("--output and --report name the same file; choose another name for one");
}

}  // namespace oddsmith::cli
