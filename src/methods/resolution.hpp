#pragma once

#include <algorithm>
#include <cmath>

#include "model/goal.hpp"

namespace oddsmith {

/// The least difference in an objective that a search still looks for. It must lie above the
/// rounding of the search's bounds, or ties would never be pruned.
class Resolution {
 public:
  /// As shares of the terms that are added up: the usual one, and the finest that doubles allow.
  static constexpr double usual = 1e-13;
  static constexpr double finest = 4e-15;

  Resolution() = default;
  explicit Resolution(const Form& objective) : cancelling_(objective.cancellation()) {
    bool whole = objective.events.empty();
    for (const auto* terms : {&objective.decisions, &objective.events}) {
      for (const Weighted& term : *terms) {
        if (term.weight != 0) needed_ = std::min(needed_, 1e-6 * std::abs(term.weight));
        whole &= term.weight == std::round(term.weight);
      }
    }
    if (whole) needed_ = std::min(needed_, 0.25);
  }

  [[nodiscard]] double at(double value) const {
    const double size = std::abs(value);
    return std::min({1e-10 * size, usual * (size + cancelling_), std::max(finest * size, needed_)});
  }

 private:
  double cancelling_ = 0;
  double needed_ = HUGE_VAL;  // So that heavy terms do not hide the lightest.
};

}  // namespace oddsmith
