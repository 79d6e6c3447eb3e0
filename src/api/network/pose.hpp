#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/network/run.hpp"
#include "methods/sampling/problem.hpp"
#include "read/network/graph.hpp"

namespace oddsmith {

/// A network problem in numbers, and the way back to names. An item is a node for `spread` and
/// `mine`, and else a position among the graph's edges. Vertices are the graph's nodes, and one
/// more that seeds are fed from.
struct Posed {
  sampling::Problem problem;         ///< Forced and forbidden items are no choices in it.
  std::vector<std::uint32_t> items;  ///< By choice, in rising order.
  std::vector<std::pair<std::uint32_t, double>> forced;  ///< Items and their costs.
  double forced_cost = 0;
  /// The links that forced items have raised, with their chances before that.
  std::vector<std::pair<std::size_t, double>> forced_links;
  std::optional<sampling::Plan> given;  ///< The plan to score.
  std::optional<double> weight_at_sources;
  /// For `sparsify`: by target, whether its pair was given from the target to the source.
  std::vector<bool> turned;
  std::vector<sampling::Plan> transactions;
};

/// Adds to the graph's notes. Throws: Error.
[[nodiscard]] Posed pose(NetworkTask task, const NetworkProblem& problem, network::Graph& graph,
                         const Limits& limits);

[[nodiscard]] inline bool is_set(const Names& names) { return names.index() != 0; }

}  // namespace oddsmith
