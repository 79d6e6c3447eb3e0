#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/random.hpp"

/// Random network problems, judged on the graph itself, so that the grounder is under test too.
namespace oddsmith::oracle {

struct Graph {
  /// An independent coin: an edge or, where `to` is -1, the chance that `from` becomes a source.
  struct Item {
    int from = 0;
    int to = 0;
    bool two_way = false;
    double chance = 0;
    double second_chance = 0;  ///< Of a second coin, which counts if the item is picked.
    std::int64_t cost = 1;
    bool choosable = true;
    bool forced = false;
    std::optional<double> raised = {};  ///< If set, the chance once picked, in place of both coins.
  };

  int vertices = 0;
  std::vector<Item> items;
  std::vector<int> sources;
  std::vector<double> weights;  ///< By vertex; 0 where it is no query.
  bool needs_an_edge = false;   ///< Whether even a source must reach one by at least one edge.
  std::int64_t budget = 0;
  /// Whether each vertex has at most one of its edges, whose chances then add up to at most 1.
  /// Requires: the edges lead one way, and cannot be picked.
  bool thresholds = false;
};

struct GraphRecipe {
  int vertices = 5;
  int edges = 7;
  bool choose_sources = false;
  bool awkward = true;  ///< With probabilities 0 and 1, ties, self loops and parallel edges.
};

[[nodiscard]] Graph random_graph(Random& random, const GraphRecipe& recipe);

/// The problem as a program, in one of many equivalent spellings. Item i is picked by `pick(i)`.
[[nodiscard]] std::string spell(const Graph& graph, Random& random);

/// False where a source that needs an edge is itself uncertain, or may leave and come back by edges
/// that are only partly the same. The links of such a graph are not independent.
[[nodiscard]] bool is_one_network(const Graph& graph);

/// By strategy, whose bit i picks item i: the expected weight that reaches a source.
/// Cost: 2^items searches of the graph.
[[nodiscard]] std::vector<double> strategy_values(const Graph& graph);

/// Likewise, by vertex and then by strategy: the chance that it does, and that it does not. Neither
/// is a difference. Only vertices with a weight have any.
struct Fates {
  std::vector<double> fed;
  std::vector<double> unfed;
};
[[nodiscard]] std::vector<Fates> strategy_fates(const Graph& graph);

/// With nothing picked: the probability that all vertices in the first set of bits reach a source,
/// and none in the second.
[[nodiscard]] double chance_of_pattern(const Graph& graph, std::uint32_t fed, std::uint32_t unfed);

/// Whether the strategy picks only what can be picked and all that must be, and keeps the budget.
[[nodiscard]] bool affordable(const Graph& graph, std::uint32_t strategy);

[[nodiscard]] std::uint32_t strategy_bits(const std::vector<std::string>& atoms);

}  // namespace oddsmith::oracle
