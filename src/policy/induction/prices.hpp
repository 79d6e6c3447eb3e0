#pragma once

#include "policy/induction/graph.hpp"

/// With a price on each chance constraint the subtrees no longer interact, and backward induction
/// finds the best policy. Its value bounds that of every policy which meets the floors.
namespace oddsmith::policy {

[[nodiscard]] inline double priced(const Totals& price, const double* totals) {
  double value = 0;
  for (std::size_t i = 0; i < price.size(); ++i) value += price[i] * totals[i];
  return value;
}

/// For each state, the most that a policy from there is worth at one price, and how it starts.
struct Induction {
  std::vector<double> value;
  std::vector<std::uint32_t> best_arc;  ///< Among the graph's; for decision states only.
};

[[nodiscard]] Induction induce(const Graph& graph, const Totals& price, const Limits& limits);

/// How far rounding may have moved a value that is compared with that of the floors.
[[nodiscard]] double rounding(const Totals& price, const Totals& floors);

struct Relaxation {
  /// The price with the lowest bound. That of the objective is 1, or 0 if there is none.
  Totals price;
  /// A bound on the objective or, without one, the room that is left in the rows. No policy meets
  /// the floors if it is below `floors[0]`.
  double bound = 0;
  /// The best mixture of policies: the price that gives each, and its share.
  std::vector<std::pair<Totals, double>> mixture;
};

/// The unit in which a shortfall in each dimension is measured.
[[nodiscard]] Totals units_of(const Goal& goal);

/// Seeks the best price by column generation from `start`, until it is found or the bound is below
/// `floors[0]`, which is 0 without an objective.
[[nodiscard]] Relaxation relax(const Graph& graph, const Totals& floors, Totals start,
                               const Search& search);

/// For each state, one after another, the totals of the mixture's policies from there.
[[nodiscard]] std::vector<double> mixed_totals(const Graph& graph, const Relaxation& relaxation,
                                               const Limits& limits);

}  // namespace oddsmith::policy
