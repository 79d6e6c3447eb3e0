#include "methods/reference/cp/heuristics/order.hpp"

#include <algorithm>
#include <numeric>

#include "methods/reference/cp/heuristics/scores.hpp"
#include "support/repeats.hpp"

namespace oddsmith::cp {
namespace {

Scores score(const Graph& graph, const BranchSettings& settings, Random random,
             const Limits& limits) {
  switch (settings.heuristic) {
    case Heuristic::influence:
      return influence(graph, settings, random, limits);
    case Heuristic::betweenness:
      return betweenness(graph, settings.node_samples, random, limits);
    case Heuristic::triangle:
      return triangles(graph, limits);
    case Heuristic::similarity:
      return local_similarity(graph, limits);
    case Heuristic::simmelian:
      return simmelian(graph, limits);
    case Heuristic::forest_fire:
      return forest_fire(graph, settings, random, limits);
    default:
      return local_degree(graph);
  }
}

}  // namespace

bool needs_network(Heuristic heuristic) {
  return heuristic >= Heuristic::influence && heuristic <= Heuristic::forest_fire;
}

std::vector<std::uint32_t> network_order(const Network& network, std::size_t decisions,
                                         const BranchSettings& settings, std::uint64_t seed,
                                         const Limits& limits) {
  bool on_edges = false;
  for (std::size_t link = 0; link < network.links.size(); ++link)
    on_edges |=
        network.links[link].tail != Network::source && !network.coins[link].decisions.empty();
  const Graph graph(network, on_edges);
  const Scores scores = score(graph, settings, Random(seed), limits);

  std::vector<std::pair<std::uint32_t, std::uint32_t>> places;  // A decision, and where it acts.
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const std::uint32_t place = on_edges ? graph.edge_of[link] : network.links[link].head;
    for (const std::uint32_t decision : network.coins[link].decisions) {
      if (place != Graph::no_edge) places.emplace_back(decision, place);
    }
  }
  sort_distinct(places);
  std::vector<double> merit(decisions);
  for (const auto& [decision, place] : places)
    merit[decision] += (on_edges ? scores.edges : scores.vertices)[place];

  std::vector<std::uint32_t> order(decisions);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return settings.value == 1 ? merit[a] > merit[b] : merit[a] < merit[b];
  });
  return order;
}

}  // namespace oddsmith::cp
