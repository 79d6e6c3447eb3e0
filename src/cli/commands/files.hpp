#pragma once

#include <string>

#include "cli/command.hpp"

/// The files that a command writes beside its result.
namespace oddsmith::cli {

[[nodiscard]] Flag report_flag(std::string& target,
                               std::string help = "Also write the result as a page");

}  // namespace oddsmith::cli
