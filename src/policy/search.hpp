#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>

#include "policy/model/goal.hpp"
#include "policy/settings.hpp"

namespace oddsmith::policy {

/// What is known so far. It is sound at every moment, so a limit may stop a method anywhere.
struct Incumbent {
  std::optional<Policy> best;
  double value = 0;  ///< Of `best`, as maximised.
  double bound = 0;  ///< No policy is better than both this and `best`.
  std::uint64_t nodes = 0;
  std::uint64_t states = 0;
  std::string count = "0";  ///< Satisfying policies found when counting, in decimal.
  std::string method;
  std::string reason;
};

/// One run of a method, which returns once its answer is proved, or else throws.
struct Search {
  const Problem& problem;
  const Goal& goal;
  const PolicySettings& settings;
  const Limits& limits;
  bool counts;  ///< Whether to count the satisfying policies too.
  Incumbent& incumbent;
  std::function<void()> on_node = [] {};

  /// The least objective that is still worth finding.
  [[nodiscard]] double target() const {
    if (!incumbent.best)
      return goal.lowest - 1e-6 * (1 + std::abs(goal.lowest) + std::abs(goal.highest));
    return incumbent.value +
           std::max({0.999 * goal.step, goal.resolution(incumbent.value), 1e-100});
  }

  [[nodiscard]] bool improves(double value) const {
    return !incumbent.best || value > incumbent.value;
  }
  /// Without an objective, any policy will do.
  [[nodiscard]] bool is_satisfied() const { return incumbent.best && !problem.has_objective; }

  void offer(Policy policy, double value) const {
    if (!improves(value)) return;
    incumbent.best = std::move(policy);
    incumbent.value = value;
  }
};

}  // namespace oddsmith::policy
