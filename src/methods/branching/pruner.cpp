#include "methods/branching/pruner.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "model/incumbent.hpp"

namespace oddsmith::branching {
namespace {

/// Covers the rounding in a sum of terms whose magnitudes add up to `size`.
double rounding(double size) { return 4e-15 * size; }

/// A bound without one of its terms, whose rounding stays behind.
double without(double bound, double term) {
  return bound - std::abs(term) + rounding(std::abs(term));
}

struct Activity {
  double fixed;  ///< With all open decisions false.
  double most;
  double size;
};

Activity activity(double constant, std::span<const Weighted> terms, const Partial& partial) {
  Activity sum{constant, constant, std::abs(constant)};
  for (const auto [decision, weight] : terms) {
    if (partial[decision] == 1) sum.fixed += weight;
    if (partial[decision] == 1 || (partial[decision] == open && weight > 0)) {
      sum.most += weight;
      sum.size += std::abs(weight);
    }
  }
  return sum;
}

}  // namespace

Pruner::Pruner(const Goal& goal)
    : goal_(goal), prices_(goal.decision_count), best_prices_(goal.decision_count) {
  if (goal.objective.events.empty()) scale_ = goal.objective.decimal_scale();
  for (const Row& row : goal.rows) {
    if (row.form.events.empty()) {
      direct_cuts_.push_back({row.form.constant, row.form.decisions, row.floor});
    } else {
      floors_.push_back(row.floor);
    }
  }
}

// A decision whose weight is more than the room that the cut has left can take one value only.
bool Pruner::enforce(const Cut& cut, Partial& partial, bool& changed) {
  const Activity sum = activity(cut.constant, cut.terms, partial);
  const double room = sum.most - cut.floor + rounding(sum.size);
  if (room < 0) return false;
  for (const auto [decision, weight] : cut.terms) {
    if (partial[decision] != open || std::abs(weight) <= room) continue;
    partial[decision] = weight > 0 ? 1 : 0;
    changed = true;
  }
  return true;
}

bool Pruner::propagate(Partial& partial) const {
  for (bool changed = true; changed;) {
    changed = false;
    for (const Cut& cut : direct_cuts_) {
      if (!enforce(cut, partial, changed)) return false;
    }
    if (direct_cuts_.size() == 1) break;
  }
  return true;
}

bool Pruner::base_is_feasible(const Assessment& assessment, const Partial& partial) const {
  for (std::size_t i = 0; i < floors_.size(); ++i) {
    if (assessment.estimates[i + 1].base_value < floors_[i]) return false;
  }
  return goal_.keeps_direct_rows(partial);
}

/// A row may not leave room for every decision that would avoid a drop. Then one of those with the
/// largest drops must give way.
double Pruner::forced_drop(const Estimate& estimate, const Partial& partial) {
  double forced = 0;
  for (const Cut& cut : direct_cuts_) {
    const Activity sum = activity(cut.constant, cut.terms, partial);
    double room = sum.most - cut.floor + rounding(sum.size);
    flips_.clear();
    for (const auto [decision, weight] : cut.terms) {
      if (partial[decision] != open) continue;
      flips_.emplace_back(estimate.drops[decision][weight > 0 ? 1 : 0], std::abs(weight));
    }
    std::ranges::sort(flips_, std::greater<>());
    for (const auto& [drop, cost] : flips_) {
      if ((room -= cost) >= 0) continue;
      forced = std::max(forced, drop);
      break;
    }
  }
  return forced;
}

bool Pruner::enforce_drops(const Estimate& estimate, double floor, Partial& partial) {
  if (estimate.drops.empty()) return true;
  const Cap& cap = estimate.caps[0];
  const Activity sum = activity(cap.constant, cap.slopes, partial);
  const double room = sum.most - floor + rounding(sum.size);
  if (forced_drop(estimate, partial) > room) return false;
  for (const Weighted& slope : cap.slopes) {
    if (partial[slope.index] != open) continue;
    const auto [if_false, if_true] = estimate.drops[slope.index];
    if (if_false > room && if_true > room) return false;
    if (if_false > room || if_true > room) partial[slope.index] = if_false > room ? 1 : 0;
  }
  return true;
}

/// Gives the cut its best multiplier, the others being as they are: a fractional knapsack.
void Pruner::reprice(Cut& cut, const Partial& partial) {
  double deficit = cut.floor - cut.constant;
  flips_.clear();
  for (const auto [decision, weight] : cut.terms) {
    if (partial[decision] == 1) deficit -= weight;
    if (partial[decision] != open || weight == 0) continue;
    const double price = prices_[decision] -= cut.multiplier * weight;
    if (price > 0) deficit -= weight;
    if ((price > 0) == (weight < 0)) flips_.emplace_back(-price / weight, std::abs(weight));
  }
  cut.multiplier = 0;
  if (deficit <= 0) return;
  std::ranges::sort(flips_);
  for (const auto& [rate, amount] : flips_) {
    if (!std::isfinite(rate)) break;
    cut.multiplier = rate;
    if ((deficit -= amount) <= 0) break;
  }
  for (const auto [decision, weight] : cut.terms) {
    if (partial[decision] == open) prices_[decision] += cut.multiplier * weight;
  }
}

/// The Lagrangian bound of one cap, which holds for any multipliers of at least 0.
double Pruner::relax(const Cap& cap, const Partial& partial) {
  for (const auto [decision, slope] : cap.slopes) prices_[decision] = slope;
  for (Cut& cut : cuts_) cut.multiplier = 0;
  for (int round = 0; round < (cuts_.size() > 1 ? 2 : 1); ++round) {
    for (Cut& cut : cuts_) reprice(cut, partial);
  }
  // Summed afresh, since taking a large multiplier back out of a price leaves rounding behind.
  for (const auto [decision, slope] : cap.slopes) prices_[decision] = slope;
  double total = activity(cap.constant, cap.slopes, partial).fixed;
  double size = 0;
  for (const Cut& cut : cuts_) {
    assert(cut.multiplier >= 0);
    if (cut.multiplier == 0) continue;
    const Activity sum = activity(cut.constant, cut.terms, partial);
    total += cut.multiplier * (sum.fixed - cut.floor);
    size += cut.multiplier * (sum.size + std::abs(cut.floor));
    for (const auto [decision, weight] : cut.terms) prices_[decision] += cut.multiplier * weight;
  }
  for (const Weighted& slope : cap.slopes) {
    if (partial[slope.index] == open) total += std::max(0.0, prices_[slope.index]);
  }
  return total + rounding(size);
}

// An objective of decimals takes only certain values, so its bound can be rounded down to one.
double Pruner::rounded(double bound) const {
  if (!scale_) return bound;
  const double constant = goal_.objective.constant;
  const double steps = (bound - constant) * *scale_;
  return std::min(bound, constant + std::floor(steps + 1e-6 + 1e-12 * std::abs(steps)) / *scale_);
}

double Pruner::bound_if(std::uint32_t decision, std::uint8_t value) const {
  const double price = best_prices_[decision];
  return rounded((price > 0) == (value == 1) ? relaxed_ : without(relaxed_, price));
}

// Each cap of a row is a linear cut, and each cap of the objective has a Lagrangian bound under
// those. A decision whose reduced cost would take that below the cutoff is fixed.
double Pruner::bound(const Assessment& assessment, double cutoff, Partial& partial) {
  assert(assessment.estimates.size() == floors_.size() + 1);
  cuts_.clear();
  bool changed = false;
  for (std::size_t i = 0; i < floors_.size(); ++i) {
    const Estimate& estimate = assessment.estimates[i + 1];
    if (!enforce_drops(estimate, floors_[i], partial)) return Incumbent::none;
    for (const Cap& cap : estimate.caps) {
      cuts_.push_back({cap.constant, cap.slopes, floors_[i]});
      if (!enforce(cuts_.back(), partial, changed)) return Incumbent::none;
    }
  }
  cuts_.insert(cuts_.end(), direct_cuts_.begin(), direct_cuts_.end());

  const Estimate& objective = assessment.estimates[0];
  if (!enforce_drops(objective, cutoff, partial)) return Incumbent::none;
  relaxed_ = -Incumbent::none;
  for (const Cap& cap : objective.caps) {
    const double relaxed = relax(cap, partial);
    if (rounded(relaxed) <= cutoff) return Incumbent::none;
    for (const Weighted& slope : cap.slopes) {
      const double price = prices_[slope.index];
      if (partial[slope.index] == open && rounded(without(relaxed, price)) <= cutoff) {
        partial[slope.index] = price > 0 ? 1 : 0;
      }
    }
    if (relaxed < relaxed_) {
      relaxed_ = relaxed;
      best_prices_.swap(prices_);
    }
  }
  return rounded(relaxed_);
}

}  // namespace oddsmith::branching
