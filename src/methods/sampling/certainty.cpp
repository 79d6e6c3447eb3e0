#include "methods/sampling/certainty.hpp"

#include "support/lists.hpp"

namespace oddsmith::sampling {

double certain_value(const Selection& selection, const Plan& plan, const Limits& limits) {
  if (!selection.is_linear()) return 0;
  const Network& network = *selection.network;
  const Strategy made = selection.marks(plan);
  const auto each_arc = [&](const auto& put) {
    for (std::size_t link = 0; link < network.links.size(); ++link) {
      const CoinView coin = network.coins[link];
      if (coin.odds[coin.option(made)].off > 0) continue;
      const auto [head, tail, two_way] = network.links[link];
      put(network.place(tail), head);
      if (two_way) put(head, network.place(tail));
    }
  };
  const Lists<Vertex> arcs(selection.vertices(), limits, each_arc, 0);
  Marks reached;
  double value = 0;
  for (const Selection::Group& group : selection.groups) {
    limits.check();
    reached.reset(selection.vertices());
    for (std::vector<Vertex> open = group.sources; !open.empty();) {
      const Vertex vertex = open.back();
      open.pop_back();
      if (reached.add(vertex)) open.insert(open.end(), arcs[vertex].begin(), arcs[vertex].end());
    }
    for (const auto [vertex, weight] : group.targets) value += reached.has(vertex) ? weight : 0;
  }
  return value;
}

}  // namespace oddsmith::sampling
