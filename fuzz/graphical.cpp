#include "read/graphical/graphical.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "targets.hpp"

namespace oddsmith::fuzz {

void try_graphical(const Source& source, const std::string& format, const Limits& limits) {
  const graphical::Network network =
      graphical::read_network({"input." + format, source.text}, {}, limits);
  for (const BeliefNetwork::Table& table : network.beliefs.tables) {
    std::size_t size = 1;
    for (const std::uint32_t unit : table.scope) size *= network.beliefs.units.at(unit).values;
    const auto is_weight = [](Probability entry) { return entry >= 0 && std::isfinite(entry); };
    if (size != table.entries.size() || !std::ranges::all_of(table.entries, is_weight))
      throw std::logic_error("a table does not fit its scope");
  }
  may_refuse([&] { return graphical::read_uai_evidence(source, network); });
  if (!network.is_influence_diagram())
    static_cast<void>(graphical::as_program(network, {}, {}, limits));
}

}  // namespace oddsmith::fuzz
