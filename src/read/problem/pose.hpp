#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/network/selection.hpp"
#include "oddsmith/network.hpp"
#include "read/network/graph.hpp"
#include "read/network/lists.hpp"

namespace oddsmith {

enum class NetworkTask : std::uint8_t { spread, reinforce, sparsify, mine };

[[nodiscard]] inline bool chooses_seeds(NetworkTask task) {
  return task == NetworkTask::spread || task == NetworkTask::mine;
}

[[nodiscard]] inline bool is_set(const Names& names) { return names.index() != 0; }

/// A network problem in numbers, and the way back to names. An item is a node for `spread` and
/// `mine`, and else a position among the graph's edges. Vertices are the graph's nodes.
struct Posed {
  Model model;  ///< Forced and forbidden items are no decisions in it.
  Choices choices;
  std::vector<std::uint32_t> items;                      ///< By choice, in rising order.
  std::vector<std::pair<std::uint32_t, double>> forced;  ///< Items and their costs.

  /// The value of choosing nothing, where no link is left then.
  std::optional<double> evident_baseline;
  /// Else, if items are forced: the model with those as its last decisions.
  std::optional<Model> unforced;

  std::optional<Plan> given;  ///< The plan to score.
  std::optional<double> weight_at_sources;
  /// For `sparsify`: by target, whether its pair was given from the target to the source.
  std::vector<bool> turned;
  std::vector<Plan> transactions;

  /// Of the forced items, and then of the plan.
  [[nodiscard]] std::vector<double> costs_with(const Plan& plan) const;
  [[nodiscard]] double forced_cost() const;
  /// What the forced items leave of a budget, with decimals subtracted exactly. At least 0.
  [[nodiscard]] double budget_left(double budget) const;
};

/// Throws: a usage Error if the problem's parts and the options do not go together.
void check_usage(NetworkTask task, const NetworkProblem& asked, const Options& options);

/// Adds to the graph's notes. Throws: Error.
[[nodiscard]] Posed pose(NetworkTask task, const NetworkProblem& problem, network::Graph& graph,
                         const Limits& limits);

/// The nodes, or the positions of the edges, of a plan: the JSON or CSV that a network command
/// writes, or one pick a line. Throws: Error.
[[nodiscard]] std::vector<std::uint32_t> read_plan(const Source& file, bool of_nodes,
                                                   network::ListReader& lists);

}  // namespace oddsmith
