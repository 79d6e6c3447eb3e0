#pragma once

#include "policy/model/problem.hpp"

namespace oddsmith::policy {

struct Assessment {
  bool is_legal = true;  ///< Every value is in its domain, and every requirement always holds.
  std::vector<double> chances;
  /// Whether each reaches its threshold. One near 1 is judged on the scenarios that fail.
  bool keeps_thresholds = true;
  double objective = 0;  ///< As maximised.
  double magnitude = 0;  ///< The sum of its terms' sizes, which rounding errors grow with.
};

/// Plays the policy through the scenarios one by one. No method uses this code, so it checks them.
[[nodiscard]] Assessment assess(const Problem& problem, const Policy& policy);

/// Takes the terms that no decision changes out of the objective, where they could hide the others,
/// and returns their expectation.
[[nodiscard]] double take_constant(Problem& problem);

/// How many operations `assess` evaluates, whatever the policy.
[[nodiscard]] double assessment_steps(const Problem& problem);

}  // namespace oddsmith::policy
