#pragma once

#include <vector>

#include "cli/command.hpp"

namespace oddsmith::cli {

/// Each adds one family of commands.
void add_program_commands(std::vector<Command>& commands);
void add_problog_commands(std::vector<Command>& commands);
void add_network_commands(std::vector<Command>& commands);
void add_policy_commands(std::vector<Command>& commands);
void add_mdd_commands(std::vector<Command>& commands);

/// Each adds families of random problems to the subcommands of `generate`.
void add_program_families(std::vector<Command>& families);
void add_policy_families(std::vector<Command>& families);

[[nodiscard]] inline Flag model_flag(std::string& target) {
  return text_flag("MODEL", "FILE", "A ProbLog file, or - for standard input", target).required();
}

}  // namespace oddsmith::cli
