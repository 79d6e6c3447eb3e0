#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/network/selection.hpp"
#include "read/problem/items.hpp"
#include "read/problem/targets.hpp"

namespace oddsmith {

/// A network problem in numbers, and the way back to names.
struct Posed {
  /// Forced and forbidden items are no decisions in it. Its first constraints are the targets'
  /// requirements, and any others keep two upgrades of an edge apart. For `block`, its value is the
  /// weight that is not reached.
  Model model;
  Choices choices;
  Items items;
  Targets targets;
  std::vector<Scenario> scenarios;
  std::vector<Vertex> exits;           ///< As `NetworkMaker` has them.
  bool has_ends = false;               ///< Whether a plan is a table of edges, perhaps with nodes.
  std::vector<std::uint32_t> item_of;  ///< By choice, in rising order.
  std::vector<std::pair<std::uint32_t, double>> forced;  ///< Items and their costs.

  std::size_t forbidden = 0;  ///< How many items the user ruled out.

  /// The value of choosing nothing, where no link is left then.
  std::optional<double> evident_baseline;
  /// If items are forced, and their worth is needed: the model with those as its last decisions.
  std::optional<Model> unforced;

  std::optional<Plan> given;  ///< The plan to score.
  std::vector<Plan> transactions;

  /// Of the forced items, and then of the plan.
  [[nodiscard]] std::vector<double> costs_with(const Plan& plan) const;
  [[nodiscard]] double forced_cost() const;
  /// What the forced items leave of a budget, with decimals subtracted exactly. At least 0.
  [[nodiscard]] double budget_left(double budget) const;
  /// Without any upgrade of an edge that has a stronger one in the plan.
  [[nodiscard]] Plan strongest(Plan plan) const;
  /// The mean over the scenarios of amounts that go by event, or by vertex.
  [[nodiscard]] std::vector<double> mixed(std::span<const double> amounts) const;
};

/// Adds to the graph's notes. Throws: Error.
[[nodiscard]] Posed pose(NetworkTask task, const NetworkProblem& problem,
                         std::vector<Scenario> scenarios, network::Graph& graph,
                         const Limits& limits);

}  // namespace oddsmith
