#pragma once

#include "methods/reference/cp/heuristics/graph.hpp"
#include "methods/reference/cp/settings.hpp"
#include "support/limits.hpp"
#include "support/random.hpp"

/// The network measures of Fokkinga, "Programming a stochastic constraint optimisation algorithm,
/// by optimisation", 5.2.2. Unless said otherwise, a vertex scores the sum of its edges.
namespace oddsmith::cp {

/// A vertex: how many it influences in `time_steps` steps of a cascade, itself included, on
/// average. An edge: the sizes of its ends' neighbourhoods of that radius, added up.
[[nodiscard]] Scores influence(const Graph& graph, const BranchSettings& settings, Random& random,
                               const Limits& limits);

/// The share of shortest paths through each, summed over ordered pairs with a sampled start.
[[nodiscard]] Scores betweenness(const Graph& graph, std::size_t samples, Random& random,
                                 const Limits& limits);

/// How often an edge carries one of the fires that are lit until enough edges have burnt.
[[nodiscard]] Scores forest_fire(const Graph& graph, const BranchSettings& settings, Random& random,
                                 const Limits& limits);

/// The triangles that each lies in.
[[nodiscard]] Scores triangles(const Graph& graph, const Limits& limits);

/// An edge's rank at its better end, by the Jaccard similarity of its ends' neighbourhoods.
[[nodiscard]] Scores local_similarity(const Graph& graph, const Limits& limits);

/// A vertex: its degree. An edge: its rank at its better end, by the degree of the other end.
[[nodiscard]] Scores local_degree(const Graph& graph);

/// The largest overlap of the ends' k strongest neighbours, over all k, where an edge's strength
/// comes from the cycles of length 4 through it.
[[nodiscard]] Scores simmelian(const Graph& graph, const Limits& limits);

/// Completes edges' scores with the vertices' sums.
[[nodiscard]] Scores from_edges(const Graph& graph, std::vector<double> edges);

}  // namespace oddsmith::cp
