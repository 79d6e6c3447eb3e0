#include "model/network/selection.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "support/decimal.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
bool keeps_budget(std::span<const double> costs, double budget) {
  if (std::isinf(budget)) return true;
  std::vector<double> terms(costs.begin(), costs.end());
  terms.push_back(-budget);
  const long double excess = decimal_sum(terms);
  return excess <= 0 || excess <= decimal_doubt(terms);
}

Plan plan_of(const Strategy& strategy) {
  Plan plan;
  for (std::uint32_t choice = 0; choice < strategy.size(); ++choice) {
    if (strategy[choice] == 1) plan.push_back(choice);
  }
  return plan;
}

double Selection::total_weight() const {
  double total = 0;
  for (const Group& group : groups) {
    for (const Target& target : group.targets) total += target.weight;
  }
  return total;
}

std::vector<double> Selection::weights() const {
  std::vector<double> all;
  for (const Group& group : groups) {
    for (const Target& target : group.targets) all.push_back(target.weight);
  }
  return all;
}

Selection Selection::reweighted(std::span<const double> weights) const {
  Selection plain = *this;
  plain.measure = Measure::reached;
  plain.tail = 1;
  plain.at_least.reset();
  plain.requirements.clear();
  for (std::size_t event = 0; Group & group : plain.groups) {
    for (Target& target : group.targets) target.weight = weights[event++];
  }
  return plain;
}

bool Selection::has_links_only_if_chosen() const {
  const auto ends = [&](std::size_t link) -> std::pair<Vertex, Vertex> {
    return std::minmax(network->links[link].head, network->links[link].tail);
  };
  std::vector<std::pair<Vertex, Vertex>> gaps;
  for (std::size_t link = 0; link < network->links.size(); ++link) {
    if (network->coins.decision(link) != no_decision && network->coins.chance(link) == 0)
      gaps.push_back(ends(link));
  }
  if (chooses_seeds && gaps.size() == costs.size() && !gaps.empty() &&
      static_cast<std::size_t>(
          std::ranges::count(network->links, Network::source, &Network::Link::tail)) == gaps.size())
    return true;
  // A program may raise a link by means of a second one beside it.
  sort_distinct(gaps);
  std::vector<bool> is_joined(gaps.size());
  const auto is_from_source = [&](const auto& gap) { return gap.second == Network::source; };
  const bool only_seeds = std::ranges::all_of(gaps, is_from_source);
  for (std::size_t link = 0; link < network->links.size() && !gaps.empty(); ++link) {
    if ((only_seeds && !is_from_source(ends(link))) || network->coins.chance(link) == 0) continue;
    const auto found = std::ranges::lower_bound(gaps, ends(link));
    if (found != gaps.end() && *found == ends(link)) is_joined[found - gaps.begin()] = true;
  }
  return std::ranges::count(is_joined, false) > 0;
}

bool Choices::costs_are_one() const { return std::ranges::count(costs, 1) == std::ssize(costs); }

Plan Choices::every_choice() const {
  Plan plan(costs.size());
  std::iota(plan.begin(), plan.end(), 0U);
  return plan;
}

double Choices::cost(const Plan& plan) const {
  long double total = 0;
  for (const std::uint32_t choice : plan) total += costs[choice];
  return static_cast<double>(total);
}

double Selection::price(const Plan& plan) const {
  double total = 0;
  for (const std::uint32_t choice : plan) total += price(choice);
  return total;
}

Plan Choices::first_that_fit(const Plan& order, double budget) const {
  Plan plan;
  Strategy is_taken(bundles.size());
  double spent = 0;
  for (const std::uint32_t choice : order) {
    if (!affords(budget, spent + costs[choice])) continue;
    if (!bundles.empty() && std::exchange(is_taken[bundles[choice]], 1) == 1) continue;
    spent += costs[choice];
    plan.push_back(choice);
  }
  return plan;
}

Plan Choices::within(Plan plan, double budget) const {
  if (!bundles.empty()) plan = first_that_fit(plan, unlimited);
  std::vector<double> own;
  for (const std::uint32_t choice : plan) own.push_back(costs[choice]);
  while (!plan.empty() && !keeps_budget(std::span(own).first(plan.size()), budget)) plan.pop_back();
  return plan;
}

Strategy Choices::marks(const Plan& plan) const {
  Strategy made(costs.size());
  for (const std::uint32_t choice : plan) made[choice] = 1;
  return made;
}

Strategy Choices::taken_bundles(const Plan& plan) const {
  Strategy taken(costs.size());
  for (const std::uint32_t choice : plan) taken[bundle(choice)] = 1;
  return taken;
}

double Choices::cost_grain() const {
  std::int64_t grain = 0;
  for (const double cost : costs) {
    const double millionths = cost * 1e6;
    if (millionths > 1e18 || std::abs(millionths - std::round(millionths)) > 1e-13 * millionths) {
      return 0;
    }
    grain = std::gcd(grain, static_cast<std::int64_t>(std::llround(millionths)));
  }
  return static_cast<double>(grain) / 1e6;
}

Knapsack fractional_knapsack(std::span<const double> gains, std::span<const double> costs,
                             double budget) {
  std::vector<std::pair<double, std::size_t>> heap;
  for (std::size_t i = 0; i < gains.size(); ++i) {
    if (gains[i] > 0 && affords(budget, costs[i])) heap.emplace_back(yield(gains[i], costs[i]), i);
  }
  std::ranges::make_heap(heap);
  double total = 0;
  for (double left = with_rounding(budget); !heap.empty(); heap.pop_back()) {
    std::ranges::pop_heap(heap);
    const std::size_t best = heap.back().second;
    if (costs[best] > left) return {total + gains[best] * left / costs[best], heap.back().first};
    total += gains[best];
    left -= costs[best];
  }
  return {total};
}

Plan best_by_yield(const std::vector<double>& gains, const std::vector<double>& costs, Plan choices,
                   double cost, std::size_t more) {
  const auto key = [&](std::uint32_t choice) {
    return std::pair(yield(gains[choice], costs[choice]), ~choice);
  };
  std::ranges::make_heap(choices, {}, key);
  auto end = choices.end();
  for (; end != choices.begin() && (cost > 0 || more-- > 0); --end) {
    cost -= costs[choices[0]];
    std::ranges::pop_heap(choices.begin(), end, {}, key);
  }
  return {choices.rbegin(), std::make_reverse_iterator(end)};
}

}  // namespace oddsmith
