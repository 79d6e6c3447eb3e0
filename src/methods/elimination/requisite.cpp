#include "methods/elimination/requisite.hpp"

#include "compile/factors/potentials.hpp"

namespace oddsmith::elimination {
namespace {

using Graph = std::vector<Scope>;

/// The starts and all that they lead to, but not through the `walls`.
std::vector<bool> reached(const Graph& graph, Scope open, const Scope& walls = {}) {
  std::vector<bool> is_wall(graph.size());
  for (const std::uint32_t unit : walls) is_wall[unit] = true;
  std::vector<bool> is_reached(graph.size());
  while (!open.empty()) {
    const std::uint32_t unit = open.back();
    open.pop_back();
    if (!is_reached[unit] && !is_wall[unit])
      open.insert(open.end(), graph[unit].begin(), graph[unit].end());
    is_reached[unit] = true;
  }
  return is_reached;
}

}  // namespace

// A parent is requisite if a path leads to it from those utilities, past no other parent, in the
// moral graph of their ancestors. There a vertex for each family joins its members.
void keep_requisite_parents(std::span<InfluenceDiagram::Decision> decisions,
                            const BeliefNetwork& beliefs,
                            std::span<const BeliefNetwork::Table> utilities, const Limits& limits) {
  const auto count = static_cast<std::uint32_t>(beliefs.units.size());
  Graph parents(count);
  for (const BeliefNetwork::Table& table : beliefs.tables)
    parents[table.scope[0]] = without(table.scope, table.scope[0]);
  for (const InfluenceDiagram::Decision& each : decisions) parents[each.unit] = each.parents;
  for (auto decision = decisions.rbegin(); decision != decisions.rend(); ++decision) {
    limits.check();
    Graph children(count);
    for (std::uint32_t unit = 0; unit < count; ++unit) {
      for (const std::uint32_t parent : parents[unit]) children[parent].push_back(unit);
    }
    const std::vector<bool> is_affected = reached(children, {decision->unit});
    Scope valued;
    for (const BeliefNetwork::Table& table : utilities) {
      if (std::ranges::any_of(table.scope, [&](std::uint32_t unit) { return is_affected[unit]; }))
        valued.insert(valued.end(), table.scope.begin(), table.scope.end());
    }
    const std::vector<bool> is_ancestor = reached(parents, valued);
    Graph moral(std::size_t{2} * count);
    for (std::uint32_t unit = 0; unit < count; ++unit) {
      if (!is_ancestor[unit] || unit == decision->unit) continue;
      moral[count + unit] = united(parents[unit], {unit});
      for (const std::uint32_t member : moral[count + unit]) moral[member].push_back(count + unit);
    }
    const std::vector<bool> tells =
        reached(moral, valued, united(decision->parents, {decision->unit}));
    std::erase_if(decision->parents, [&](std::uint32_t unit) { return !tells[unit]; });
    parents[decision->unit] = decision->parents;
  }
}

}  // namespace oddsmith::elimination
