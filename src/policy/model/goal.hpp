#pragma once

#include "policy/model/problem.hpp"
#include "support/limits.hpp"

namespace oddsmith::policy {

/// P(condition) ≥ floor, with the tolerance already taken off.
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
  double step = 0;  ///< Objectives that differ do so by at least this.
};

[[nodiscard]] Goal make_goal(const Problem& problem, const Limits& limits);

}  // namespace oddsmith::policy
