#include "methods/reference/incremental/power_law.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

#include "support/disjoint_sets.hpp"

namespace oddsmith::incremental {
namespace {

using Degrees = std::vector<std::uint32_t>;
using Edge = std::pair<std::uint32_t, std::uint32_t>;  // The smaller end first.

Degrees draw_degrees(std::uint32_t nodes, Random& random) {
  std::vector<double> cumulative;
  // A square root is rounded alike everywhere, which a power is not.
  for (double k = 2; k < nodes; ++k)
    cumulative.push_back((k == 2 ? 0 : cumulative.back()) + 1 / (k * k * std::sqrt(k)));
  Degrees degrees(nodes);
  for (std::uint32_t& degree : degrees) {
    const auto at = std::ranges::lower_bound(cumulative, random.uniform() * cumulative.back());
    degree = 2 + static_cast<std::uint32_t>(at - cumulative.begin());
  }
  return degrees;
}

/// Havel and Hakimi's construction. Nothing if no simple graph has these degrees.
std::optional<std::vector<Edge>> realise(Degrees left) {
  std::vector<std::uint32_t> order(left.size());
  std::iota(order.begin(), order.end(), 0U);
  std::vector<Edge> edges;
  for (;;) {
    std::ranges::stable_sort(order, std::greater<>(), [&](std::uint32_t v) { return left[v]; });
    const std::uint32_t hub = order[0];
    if (left[hub] == 0) return edges;
    for (std::size_t i = 1; left[hub] > 0; ++i, --left[hub]) {
      if (left[order[i]]-- == 0) return std::nullopt;
      edges.emplace_back(std::minmax(hub, order[i]));
    }
  }
}

bool is_connected(std::size_t nodes, const std::vector<Edge>& edges) {
  DisjointSets parts(nodes);
  for (const auto& [a, b] : edges) parts.unite(a, b);
  for (std::uint32_t node = 1; node < nodes; ++node) {
    if (parts.find(node) != parts.find(0)) return false;
  }
  return true;
}

/// With every degree at least 2, some graph with those degrees is connected, and most are.
Neighbours shuffle(std::size_t nodes, std::vector<Edge> edges, Random& random) {
  std::set<Edge> present(edges.begin(), edges.end());
  do {
    for (std::size_t swaps = 10 * edges.size(); swaps > 0; --swaps) {
      Edge& one = edges[random.below(edges.size())];
      Edge& other = edges[random.below(edges.size())];
      auto [c, d] = other;
      if (random.below(2) == 1) std::swap(c, d);
      const Edge first = std::minmax(one.first, c);
      const Edge second = std::minmax(one.second, d);
      if (one.first == c || one.second == d || present.contains(first) || present.contains(second))
        continue;
      present.erase(std::exchange(one, first));
      present.erase(std::exchange(other, second));
      present.insert({first, second});
    }
  } while (!is_connected(nodes, edges));
  Neighbours graph(nodes);
  for (const auto& [a, b] : present) {
    graph[a].push_back(b);
    graph[b].push_back(a);
  }
  return graph;
}

}  // namespace

Neighbours power_law_with_nodes(std::uint32_t nodes, Random& random) {
  for (;;) {
    if (auto edges = realise(draw_degrees(nodes, random)))
      return shuffle(nodes, std::move(*edges), random);
  }
}

Neighbours power_law_with_edges(std::uint32_t edges, Random& random) {
  for (;;) {
    const std::uint32_t nodes = 3 + random.below(edges - 2);
    const Degrees degrees = draw_degrees(nodes, random);
    if (std::accumulate(degrees.begin(), degrees.end(), 0U) != 2 * edges) continue;
    if (auto realised = realise(degrees)) return shuffle(nodes, std::move(*realised), random);
  }
}

}  // namespace oddsmith::incremental
