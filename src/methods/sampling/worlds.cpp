#include "methods/sampling/worlds.hpp"

#include <algorithm>

namespace oddsmith::sampling {

Worlds::Worlds(const Selection& selection, const Limits& limits, const Plan* only)
    : selection_(selection),
      threshold_(selection.network->threshold),
      links_(selection.network->links.size()) {
  const std::vector<std::uint8_t> made = selection.marks(only != nullptr ? *only : Plan());
  const Network& network = *selection.network;
  const auto links = static_cast<std::uint32_t>(network.links.size());
  arcs_ = Lists<Arc>(selection.vertices(), limits, [&](auto put) {
    std::vector<std::uint32_t> taken(threshold_ ? network.size() : 0);
    for (std::uint32_t index = 0; index < links; ++index) {
      const auto [head, tail, two_way] = network.links[index];
      const std::uint32_t decision = network.coins.decision(index);
      const bool open = decision != no_decision && (only == nullptr || made[decision] == 1);
      const std::uint32_t chance = quantised(network.coins.chance(index));
      const std::uint32_t raised = open ? quantised(network.coins.raised(index)) : chance;
      if (std::max(chance, raised) == 0) continue;
      Arc arc{head, network.twins.empty() ? index : network.twins[index], chance, raised};
      if (threshold_ && tail != Network::source) {
        arc = {head, links + head, taken[head], taken[head] + raised};
        taken[head] = arc.raised;
      }
      put(network.place(tail), arc);
      arc.to = tail;
      if (two_way) put(head, arc);
      undirected_ &= two_way || tail == Network::source;
    }
  });
  weights_ = Lists<std::pair<std::uint32_t, double>>(selection.vertices(), limits, [&](auto put) {
    for (std::uint32_t group = 0; group < selection.groups.size(); ++group) {
      for (const auto [vertex, weight] : selection.groups[group].targets)
        put(vertex, {group, weight});
    }
  });
}

double Worlds::weight(std::size_t group, Vertex vertex) const {
  double total = 0;
  for (const auto& [owner, amount] : weights_[vertex]) total += owner == group ? amount : 0;
  return total;
}

double Worlds::reach(std::size_t group, Search& search) const {
  search.reached.reset(selection_.vertices());
  search.order.clear();
  search.trail.clear();
  for (const Vertex source : selection_.groups[group].sources) {
    if (!search.reached.add(source)) continue;
    search.trail.emplace_back(search.order.size(), no_decision);
    search.order.push_back(source);
  }
  double total = 0;
  for (std::uint32_t next = 0; next < search.order.size(); ++next) {
    const Vertex from = search.order[next];
    total += weight(group, from);
    search.work += 4 + arcs(from).size();
    for (const Arc& arc : arcs(from)) {
      if (!exists(arc, search) || !search.reached.add(arc.to)) continue;
      const bool raised = luck(search.world, arc) >= arc.chance;
      search.trail.emplace_back(next, raised ? choice(arc) : no_decision);
      search.order.push_back(arc.to);
    }
  }
  return total;
}

}  // namespace oddsmith::sampling
