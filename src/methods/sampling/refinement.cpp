#include "methods/sampling/refinement.hpp"

#include <cmath>

namespace oddsmith::sampling {

void Refinement::ask(double budget, double risk) {
  // A problem whose budget does not bind has no costs, so they change from question to question.
  const bool has_new_costs = costs_ != selection_.costs;
  if (has_new_costs) {
    costs_ = selection_.costs;
    grain_ = selection_.cost_grain();
  }
  // Only whole grains of a budget can be spent.
  if (grain_ > 0 && budget < 1e9 * grain_)
    budget = std::min(budget, grain_ * std::floor(budget / grain_ + 1e-6));
  if (!has_new_costs && budget == budget_ && risk == risk_) return;
  budget_ = budget;
  risk_ = risk;
  plan_ = selection_.first_that_fit(plan_, budget);
  value_ = 0;
  bound_ = value_bound_ = certain_bound_ = total_;
  is_started_ = false;
  begin(has_new_costs);
}

bool Refinement::is_met(const Goal& goal, double error) const {
  // The plan's own interval will take a part of the distance too.
  return bound_ - value_ + 0.7 * error <= 0.95 * goal.distance(bound_) ||
         bound_ < goal.too_little || value_ - 2 * error > goal.enough;
}

double Refinement::tolerable_error(double distance, double loose) {
  return std::max({0.5 * (distance - loose), 0.1 * distance, 0.12 * loose});
}

}  // namespace oddsmith::sampling
