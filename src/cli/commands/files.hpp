#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "cli/command.hpp"

/// The files that commands read and write.
namespace oddsmith::cli {

[[nodiscard]] Flag report_flag(std::string& target,
                               std::string help = "Also write the result as a page");

/// The extension in lower case, without its dot.
[[nodiscard]] std::string ending_of(const std::filesystem::path& path);

/// Throws: a usage Error if writing `report` would replace the output or one of the inputs.
void check_report_path(const std::string& report, const std::string& output,
                       std::span<const std::string> inputs);

}  // namespace oddsmith::cli
