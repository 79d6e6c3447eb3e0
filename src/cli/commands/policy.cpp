#include "cli/commands/commands.hpp"

namespace oddsmith::cli {

void add_policy_commands(std::vector<Command>& /*commands*/) {}
void add_policy_families(std::vector<Command>& /*commands*/) {}

}  // namespace oddsmith::cli
