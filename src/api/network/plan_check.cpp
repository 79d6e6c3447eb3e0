#include "api/network/plan_check.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "support/decimal.hpp"
#include "support/error.hpp"
#include "support/repeats.hpp"

namespace oddsmith {

bool keeps_budget(std::span<const double> costs, double budget) {
  if (std::isinf(budget)) return true;
  std::vector<double> terms(costs.begin(), costs.end());
  terms.push_back(-budget);
  const long double excess = decimal_sum(terms);
  return excess <= 0 || excess <= decimal_doubt(terms);
}

void confirm_plan(const sampling::Problem& problem, sampling::Plan plan, double budget,
                  const Worth& worth, std::optional<double> at_least) {
  const std::size_t listed = plan.size();
  sort_distinct(plan);
  const bool well_formed =
      plan.size() == listed && (listed == 0 || plan.back() < problem.costs.size());
  const double assured = worth.sampled ? worth.sampled->low : worth.value;
  const double rounding = 1e-12 + 1e-15 * static_cast<double>(problem.links.size());
  const bool is_sound = std::isfinite(worth.value) && worth.loss >= 0 &&
                        assured >= at_least.value_or(0) * (1 - rounding);
  if (!well_formed || !is_sound || problem.cost(plan) > budget * (1 + 1e-12)) {
    throw std::logic_error(
        fmt::format("the search returned a plan worth {} that fails its check", worth.value));
  }
  std::vector<double> costs;
  for (const std::uint32_t choice : plan) costs.push_back(problem.costs[choice]);
  if (keeps_budget(costs, budget)) return;
  throw usage_error(
      "the costs and the budget together span over 13 digits, which this method cannot add up "
      "exactly; round the costs to fewer digits");
}

}  // namespace oddsmith
