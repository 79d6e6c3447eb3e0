#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

/// The files that a command writes beside its result.
namespace oddsmith::cli {

[[nodiscard]] Flag report_flag(std::string& target,
                               std::string help = "Also write the result as a page");

/// Throws: a usage Error if writing `report` would replace the output or one of the inputs.
void check_report_path(const std::string& report, const std::string& output,
                       std::span<const std::string> inputs);

}  // namespace oddsmith::cli
