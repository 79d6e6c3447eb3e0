#include "cli/commands/commands.hpp"

namespace oddsmith::cli {

void add_program_families(std::vector<Command>& /*commands*/) {}

}  // namespace oddsmith::cli
