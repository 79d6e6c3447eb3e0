#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "model/problem.hpp"

namespace oddsmith {

/// The decisions that are true, each once.
using Plan = std::vector<std::uint32_t>;

[[nodiscard]] Plan plan_of(const Strategy& strategy);

/// Decisions that each take a part of a budget.
struct Choices {
  std::vector<double> costs;

  [[nodiscard]] Plan every_choice() const;
  [[nodiscard]] double cost(const Plan& plan) const;
  [[nodiscard]] bool costs_are_one() const;
  /// Goes through the choices in this order, and takes each that the budget still allows.
  [[nodiscard]] Plan first_that_fit(const Plan& order, double budget) const;
  /// Without its last choices, if only the rounding of their sum made them seem to fit.
  [[nodiscard]] Plan within(Plan plan, double budget) const;
  [[nodiscard]] Strategy marks(const Plan& plan) const;
  /// The largest number of which every cost is a multiple, or 0 if that has over six decimals.
  [[nodiscard]] double cost_grain() const;
};

/// A goal that only chooses which of a network's links to raise: for the most weight within a
/// budget, or for the least cost that reaches a weight. A seed is a link from the source.
struct Selection : Choices {
  struct Target {
    Vertex vertex = 0;
    double weight = 0;  ///< At least 0.
  };
  /// A group of the network. The place of `Network::source` is among its sources.
  struct Group {
    std::vector<Vertex> sources;
    std::vector<Target> targets;
  };

  /// Each link has at most one decision, which does not lower it. The events are the goal's.
  std::shared_ptr<const Network> network;
  std::vector<Group> groups;
  std::vector<double> prices;  ///< By choice: what it takes off the value. Empty for nothing.
  double budget = unlimited;
  std::optional<double> at_least;
  bool chooses_seeds = false;

  /// With the place of `Network::source`.
  [[nodiscard]] Vertex vertices() const { return network->size() + 1; }
  [[nodiscard]] double total_weight() const;
  /// Whether a choice joins vertices that nothing joins without it.
  [[nodiscard]] bool has_links_only_if_chosen() const;
  [[nodiscard]] double price(std::uint32_t choice) const {
    return prices.empty() ? 0 : prices[choice];
  }
  [[nodiscard]] double price(const Plan& plan) const;
};

/// A refusal names the obstacle.
[[nodiscard]] Refusable<Selection> as_selection(const Problem& problem, const Limits& limits);

/// Whether the costs add up to at most the budget, with decimals added exactly.
[[nodiscard]] bool keeps_budget(std::span<const double> costs, double budget);

/// The budget and the rounding of a sum of costs, which is less than their last decimal place.
[[nodiscard]] inline double with_rounding(double budget) {
  return budget + std::min(1e-13 * budget, 0.25);
}
[[nodiscard]] inline bool affords(double budget, double cost) {
  return cost <= with_rounding(budget);
}

/// Orders choices by what they give for their cost, the free ones first.
[[nodiscard]] inline double yield(double gain, double cost) { return gain / (cost + 1e-100); }

struct Knapsack {
  double total = 0;
  double least_yield = 0;  ///< Of the first choice that does not fit whole, or 0 if all do.
};

/// The most that choices with these gains add up to within the budget, if one may be split.
[[nodiscard]] Knapsack fractional_knapsack(std::span<const double> gains,
                                           std::span<const double> costs, double budget);

/// Those of the choices with the best yields, the best first: as many as cost so much, and so many
/// more.
[[nodiscard]] Plan best_by_yield(const std::vector<double>& gains, const std::vector<double>& costs,
                                 Plan choices, double cost, std::size_t more);

}  // namespace oddsmith
