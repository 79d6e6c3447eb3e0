#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "model/network.hpp"

namespace oddsmith::sampling {

inline constexpr std::uint32_t no_choice = 0xFFFFFFFFU;

/// An independent way to get from one vertex to another.
struct Link {
  Vertex from = 0;
  Vertex to = 0;
  std::uint32_t choice = no_choice;
  bool two_way = false;
  double chance = 0;
  double raised = 0;  ///< The chance once its choice is made. Never below `chance`.
};

struct Target {
  Vertex vertex = 0;
  double weight = 0;  ///< At least 0.
};

/// Targets that count when a path leads to them from one of the sources.
struct Group {
  std::vector<Vertex> sources;
  std::vector<Target> targets;
};

/// The choices made, each once.
using Plan = std::vector<std::uint32_t>;

/// A choice of links to raise, so as to reach the most weight. A seed is a link from a source.
struct Problem {
  std::uint32_t vertices = 0;
  std::vector<Link> links;
  std::vector<Group> groups;
  std::vector<double> costs;   ///< By choice: what it takes of the budget.
  std::vector<double> prices;  ///< By choice: what it takes off the value. Empty for nothing.
  /// Whether there is one group with one source, which every link with a choice leaves.
  bool chooses_seeds = false;
  /// The linear threshold model: at most one link into each vertex exists, not counting those from
  /// the source. Requires `chooses_seeds` and one-way links.
  bool threshold = false;

  [[nodiscard]] double total_weight() const;
  [[nodiscard]] std::size_t target_count() const;
  [[nodiscard]] bool has_links_only_if_chosen() const;
  [[nodiscard]] Plan every_choice() const;
  [[nodiscard]] double cost(const Plan& plan) const;
  [[nodiscard]] double price(std::uint32_t choice) const {
    return prices.empty() ? 0 : prices[choice];
  }
  [[nodiscard]] double price(const Plan& plan) const;
  /// Goes through the choices in this order, and takes each that the budget still allows.
  [[nodiscard]] Plan first_that_fit(const Plan& order, double budget) const;
  /// By choice: whether the plan makes it.
  [[nodiscard]] std::vector<std::uint8_t> marks(const Plan& plan) const;
  /// The largest number of which every cost is a multiple, or 0 if that has over six decimals.
  [[nodiscard]] double cost_grain() const;
};

/// The budget and the rounding of a sum of costs, which is less than their last decimal place.
[[nodiscard]] inline double with_rounding(double budget) {
  return budget + std::min(1e-13 * budget, 0.25);
}
[[nodiscard]] inline bool affords(double budget, double cost) {
  return cost <= with_rounding(budget);
}

/// Orders choices by what they give for their cost, the free ones first.
[[nodiscard]] inline double yield(double gain, double cost) { return gain / (cost + 1e-100); }

/// The most that choices with these gains add up to within the budget, if one may be split.
[[nodiscard]] double fractional_knapsack(std::span<const double> gains,
                                         std::span<const double> costs, double budget);

}  // namespace oddsmith::sampling
