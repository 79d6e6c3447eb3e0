#include "methods/sampling/worlds.hpp"

#include <algorithm>

namespace oddsmith::sampling {

Worlds::Worlds(const Problem& problem, const Limits& limits, const Plan* only) : problem_(problem) {
  const std::vector<std::uint8_t> made = problem.marks(only != nullptr ? *only : Plan());
  const auto links = static_cast<std::uint32_t>(problem.links.size());
  arcs_ = Lists<Arc>(problem.vertices, limits, [&](auto put) {
    std::vector<std::uint32_t> taken(problem.threshold ? problem.vertices : 0);
    for (std::uint32_t index = 0; index < links; ++index) {
      const Link& link = problem.links[index];
      const bool open = link.choice != no_choice && (only == nullptr || made[link.choice] == 1);
      const std::uint32_t raised = quantised(open ? link.raised : link.chance);
      if (raised == 0) continue;
      Arc arc{link.to, index, only != nullptr ? raised : quantised(link.chance), raised};
      if (problem.threshold && link.from == problem.groups[0].sources[0]) {
        arc.chance = 0;
      } else if (problem.threshold) {
        arc = {link.to, links + link.to, taken[link.to], taken[link.to] + raised};
        taken[link.to] = arc.raised;
      }
      put(link.from, arc);
      arc.to = link.from;
      if (link.two_way) put(link.to, arc);
      undirected_ &= link.two_way;
    }
  });
  weights_ = Lists<std::pair<std::uint32_t, double>>(problem.vertices, limits, [&](auto put) {
    for (std::uint32_t group = 0; group < problem.groups.size(); ++group) {
      for (const auto [vertex, weight] : problem.groups[group].targets)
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
  search.reached.reset(problem_.vertices);
  search.order.clear();
  search.trail.clear();
  for (const Vertex source : problem_.groups[group].sources) {
    if (!search.reached.add(source)) continue;
    search.trail.emplace_back(search.order.size(), no_choice);
    search.order.push_back(source);
  }
  double total = 0;
  for (std::uint32_t next = 0; next < search.order.size(); ++next) {
    const Vertex from = search.order[next];
    total += weight(group, from);
    search.work += 4 + arcs(from).size();
    for (const Arc& arc : arcs(from)) {
      if (!exists(arc, search) || !search.reached.add(arc.to)) continue;
      const bool raised = !problem_.threshold && luck(search.world, arc) >= arc.chance;
      search.trail.emplace_back(next, raised ? choice(arc) : no_choice);
      search.order.push_back(arc.to);
    }
  }
  return total;
}

}  // namespace oddsmith::sampling
