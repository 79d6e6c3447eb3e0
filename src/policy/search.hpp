#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>

#include "model/incumbent.hpp"
#include "policy/model/goal.hpp"
#include "policy/model/policy.hpp"

namespace oddsmith {

struct PolicySettings {
  std::size_t max_arcs = 20'000'000;  ///< Of the graph of states.
  std::size_t first_width = 4;        ///< Entries in a front, on the first try.
};

}  // namespace oddsmith

namespace oddsmith::policy {

/// What a method tells of its run, besides its incumbent.
struct Account {
  std::uint64_t states = 0;
  std::string count = "0";  ///< Satisfying policies found when counting, in decimal.
  /// Whether the method ended with a bound that only its tolerance keeps from being a proof.
  bool is_blurred = false;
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
  IncumbentOf<Policy>& incumbent;
  Account& account;
  std::function<void()> on_node = [] {};

  /// The least objective that is still worth finding.
  [[nodiscard]] double target() const {
    if (!incumbent.best())
      return goal.lowest - 1e-6 * (1 + std::abs(goal.lowest) + std::abs(goal.highest));
    return incumbent.value() +
           std::max({0.999 * goal.step, goal.resolution(incumbent.value()), 1e-100});
  }

  /// Without an objective, any policy will do.
  [[nodiscard]] bool is_satisfied() const { return incumbent.best() && !problem.has_objective; }
};

}  // namespace oddsmith::policy
