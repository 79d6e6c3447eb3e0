#include "solve/auto/dense_core.hpp"

#include "support/lists.hpp"

namespace oddsmith {

bool has_dense_core(const Selection& selection, std::size_t degree, const Limits& limits) {
  // The normal form drops a vertex that is fed for sure, or cannot be fed, or leads to no target.
  const Network& network = *selection.network;
  const auto& targets = selection.groups[0].targets;
  if (!selection.chooses_seeds) return false;
  std::vector<std::uint32_t> degrees(network.size());
  std::vector<std::uint8_t> stays(network.size());
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const auto [head, tail, two_way] = network.links[link];
    if (tail == Network::source && network.coins.chance(link) == 1) return false;
    if (tail == Network::source) {
      stays[head] |= network.coins.raised(link) > 0 ? 1 : 0;
    } else {
      ++degrees[head], ++degrees[tail];
    }
  }
  for (const auto [vertex, weight] : targets) stays[vertex] |= weight > 0 ? 2 : 0;
  const auto counts = [&](Vertex vertex) { return stays[vertex] == 3 && degrees[vertex] > degree; };
  const Lists<Vertex> neighbours(network.size(), limits, [&](auto put) {
    for (std::size_t link = 0; link < network.links.size(); ++link) {
      const auto [head, tail, two_way] = network.links[link];
      if (tail == Network::source || tail == head || !counts(head) || !counts(tail) ||
          network.coins.chance(link) == 0)
        continue;
      put(head, tail);
      put(tail, head);
    }
  });
  Marks seen;
  std::vector<Vertex> peeled;
  for (Vertex vertex = 0; vertex < network.size(); ++vertex) {
    seen.reset(network.size());
    degrees[vertex] = 0;
    for (const Vertex other : neighbours[vertex]) degrees[vertex] += seen.add(other) ? 1 : 0;
    if (degrees[vertex] <= degree) peeled.push_back(vertex);
  }
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    seen.reset(network.size());
    for (const Vertex other : neighbours[peeled[next]]) {
      if (seen.add(other) && degrees[other]-- == degree + 1) peeled.push_back(other);
    }
  }
  return peeled.size() < network.size();
}

}  // namespace oddsmith
