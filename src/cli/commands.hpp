#pragma once

#include <string>
#include <vector>

namespace oddsmith::cli {

/// Runs a command line, given without the program's name, and returns the exit status.
[[nodiscard]] int run(const std::vector<std::string>& words);

}  // namespace oddsmith::cli
