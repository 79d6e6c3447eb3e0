#include "cli/commands/commands.hpp"

namespace oddsmith::cli {

void add_network_commands(std::vector<Command>& /*commands*/) {}

}  // namespace oddsmith::cli
