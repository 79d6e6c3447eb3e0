#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace oddsmith::cli {

/// Stores the flags' values, and returns what is to be run: a command, or the printing of help.
/// `words` is the command line without the program's name. Throws: a usage Error.
[[nodiscard]] std::function<void(Session&)> parse_arguments(std::vector<std::string> words,
                                                            const std::vector<Command>& commands,
                                                            const std::vector<Flag>& common);

}  // namespace oddsmith::cli
