#include "methods/reference/cp/heuristics/graph.hpp"

#include <algorithm>
#include <map>

namespace oddsmith::cp {

Graph::Graph(const Network& network, bool with_source)
    : neighbours(network.size() + (with_source ? 1 : 0)) {
  std::map<std::pair<Vertex, Vertex>, Neighbour> arcs;
  for (std::size_t index = 0; index < network.links.size(); ++index) {
    auto [from, to, two_way] = network.links[index];
    if (to == Network::source) to = static_cast<Vertex>(network.size());
    if (to >= size() || from == to) {
      edge_of.push_back(no_edge);
      continue;
    }
    const auto next = static_cast<std::uint32_t>(edges.size());
    Neighbour& forth = arcs.try_emplace({from, to}, Neighbour{to, next}).first->second;
    Neighbour& back = arcs.try_emplace({to, from}, Neighbour{from, next}).first->second;
    if (forth.edge == next) edges.push_back({from, to});
    edge_of.push_back(forth.edge);
    // A link leads towards a source, so influence runs against it.
    const auto chance = static_cast<double>(network.coins[index].odds.back().on);
    back.influence += (1 - back.influence) * chance;
    if (two_way) forth.influence += (1 - forth.influence) * chance;
  }
  for (const auto& [ends, neighbour] : arcs) neighbours[ends.first].push_back(neighbour);
}

}  // namespace oddsmith::cp
