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
  /// Empty, or by choice: a number below the count of choices. Those that share one are rivals, of
  /// which a plan has at most one.
  std::vector<std::uint32_t> bundles = {};

  [[nodiscard]] std::uint32_t bundle(std::uint32_t choice) const {
    return bundles.empty() ? choice : bundles[choice];
  }
  [[nodiscard]] Plan every_choice() const;
  [[nodiscard]] double cost(const Plan& plan) const;
  [[nodiscard]] bool costs_are_one() const;
  /// Goes through the choices in this order, and takes each that the budget and the rivals allow.
  [[nodiscard]] Plan first_that_fit(const Plan& order, double budget) const;
  /// Without rivals, and without its last choices if only the rounding of their sum made them seem
  /// to fit.
  [[nodiscard]] Plan within(Plan plan, double budget) const;
  [[nodiscard]] Strategy marks(const Plan& plan) const;
  /// By bundle: whether the plan has one of its choices.
  [[nodiscard]] Strategy taken_bundles(const Plan& plan) const;
  /// The largest number of which every cost is a multiple, or 0 if that has over six decimals.
  [[nodiscard]] double cost_grain() const;
};

/// Adds, for each of a coin's choices, the value with it less the value without it. It takes the
/// place of a rival. The `slope` is the value with the coin on, less that with it off.
template <class AnyCoin>
void add_effects(const AnyCoin& coin, double slope, const Choices& choices, const Strategy& made,
                 std::vector<double>& effects) {
  const std::size_t now = coin.option(made);
  for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
    std::size_t with = now | std::size_t{1} << bit;
    for (std::size_t other = 0; other < coin.decisions.size(); ++other) {
      if (other != bit &&
          choices.bundle(coin.decisions[other]) == choices.bundle(coin.decisions[bit]))
        with &= ~(std::size_t{1} << other);
    }
    const Odds& more = coin.odds[with];
    const Odds& less = coin.odds[now & ~(std::size_t{1} << bit)];
    effects[coin.decisions[bit]] +=
        slope * static_cast<double>(less.on < 0.5L ? more.on - less.on : less.off - more.off);
  }
}

/// A goal that only chooses which of a network's links to change: for the most value within a
/// budget, or for the least cost that reaches a value. A seed is a link from the source.
struct Selection : Choices {
  /// What a world is worth.
  enum class Measure : std::uint8_t {
    reached,  ///< The weight that is reached.
    joint,    ///< All the weight of each group whose targets are all reached.
    spared,   ///< The weight that is not reached. Here alone, a choice lowers its links.
  };
  /// A lower bound on another sum of weights that are reached.
  struct Requirement {
    std::vector<Weighted> events;
    double floor = 0;
    std::size_t constraint = 0;  ///< Of the model.
  };
  struct Target {
    Vertex vertex = 0;
    double weight = 0;  ///< At least 0.
  };
  /// A group of the network. The place of `Network::source` is among its sources.
  struct Group {
    std::vector<Vertex> sources;
    std::vector<Target> targets;
  };

  /// Each link has at most one decision. The events are the goal's, unless they are joint.
  std::shared_ptr<const Network> network;
  std::shared_ptr<const Network> stated;  ///< The same, with an edge's options on one link.
  std::vector<Group> groups;
  Measure measure = Measure::reached;
  double tail = 1;             ///< As in `Model`.
  double constant = 0;         ///< What the objective has besides the value and the prices.
  std::vector<double> prices;  ///< By choice: what it takes off the value. Empty for nothing.
  double budget = unlimited;
  std::optional<double> at_least;
  std::vector<Requirement> requirements;
  bool chooses_seeds = false;

  /// Whether the value is a weighted sum of the chances of being reached.
  [[nodiscard]] bool is_linear() const { return measure == Measure::reached && tail == 1; }
  /// For the mean weight that is reached, with nothing else asked. `weights` go by event.
  [[nodiscard]] Selection reweighted(std::span<const double> weights) const;
  [[nodiscard]] std::vector<double> weights() const;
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

/// A refusal names the obstacle. It shares the network of an `earlier` one of the same problem.
[[nodiscard]] Refusable<Selection> as_selection(const Problem& problem, const Limits& limits,
                                                const Selection* earlier = nullptr);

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
