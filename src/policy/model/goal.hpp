#pragma once

#include <cmath>
#include <cstdint>

#include "policy/model/problem.hpp"
#include "support/limits.hpp"

namespace oddsmith::policy {

/// P(condition) ≥ floor.
struct Row {
  Expr condition;
  double floor;
  double denominator;  ///< Every policy's probability is a multiple of one over this; 0 if unknown.
};

/// What the methods see of a problem's constraints and objective.
struct Goal {
  /// Requirements, and chance constraints that cannot spare a single scenario, split at each "and".
  std::vector<Expr> hard;
  std::vector<Row> rows;
  double lowest = 0;  ///< Bounds on the objective.
  double highest = 0;
  double step = 0;             ///< Objectives that differ do so by at least this.
  double lightest = HUGE_VAL;  ///< Of the weights of the objective's terms.

  /// By how much an objective must beat `value` for a search to be sure to find it.
  [[nodiscard]] double resolution(double value) const;
};

/// Which way a probability within rounding of its threshold is judged.
enum class Doubt : std::uint8_t { keeps, breaks };

[[nodiscard]] Goal make_goal(const Problem& problem, const Limits& limits,
                             Doubt doubt = Doubt::keeps);

}  // namespace oddsmith::policy
