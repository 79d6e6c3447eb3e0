#include "methods/sampling/problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace oddsmith::sampling {

double Problem::total_weight() const {
  double total = 0;
  for (const Group& group : groups) {
    for (const Target& target : group.targets) total += target.weight;
  }
  return total;
}

std::size_t Problem::target_count() const {
  std::size_t count = 0;
  for (const Group& group : groups) count += group.targets.size();
  return count;
}

bool Problem::has_links_only_if_chosen() const {
  return std::ranges::any_of(
      links, [](const Link& link) { return link.choice != no_choice && link.chance == 0; });
}

Plan Problem::every_choice() const {
  Plan plan(costs.size());
  std::iota(plan.begin(), plan.end(), 0U);
  return plan;
}

double Problem::cost(const Plan& plan) const {
  long double total = 0;
  for (const std::uint32_t choice : plan) total += costs[choice];
  return static_cast<double>(total);
}

double Problem::price(const Plan& plan) const {
  double total = 0;
  for (const std::uint32_t choice : plan) total += price(choice);
  return total;
}

Plan Problem::first_that_fit(const Plan& order, double budget) const {
  Plan plan;
  double spent = 0;
  for (const std::uint32_t choice : order) {
    if (!affords(budget, spent + costs[choice])) continue;
    spent += costs[choice];
    plan.push_back(choice);
  }
  return plan;
}

std::vector<std::uint8_t> Problem::marks(const Plan& plan) const {
  std::vector<std::uint8_t> made(costs.size());
  for (const std::uint32_t choice : plan) made[choice] = 1;
  return made;
}

double Problem::cost_grain() const {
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

double fractional_knapsack(std::span<const double> gains, std::span<const double> costs,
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
    if (costs[best] > left) return total + gains[best] * left / costs[best];
    total += gains[best];
    left -= costs[best];
  }
  return total;
}

}  // namespace oddsmith::sampling
