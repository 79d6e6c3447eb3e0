#pragma once

#include "policy/model/problem.hpp"
#include "support/limits.hpp"

namespace oddsmith::policy {

/// A graph of states, with a level for each variable up to the last decision. Histories that are
/// treated alike may share one. A state is a run of cells: its variable; for a decision, the
/// position of its value and a link; and else a link for each value. A link is where the next state
/// starts, or `none`. Cell 0 links to the first.
class Policy {
 public:
  /// Adds a state that the cell `link` leads to, and returns the first of its own links.
  std::uint32_t add_decision(std::uint32_t link, VariableId variable, std::uint32_t choice) {
    cells_[link] = size();
    cells_.insert(cells_.end(), {variable, choice, none});
    return size() - 1;
  }
  std::uint32_t add_observation(std::uint32_t link, VariableId variable, std::size_t values) {
    cells_[link] = size();
    cells_.push_back(variable);
    cells_.resize(cells_.size() + values, none);
    return cells_[link] + 1;
  }
  /// Has a link lead where another does.
  void share(std::uint32_t link, std::uint32_t other) { cells_[link] = cells_[other]; }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(cells_.size()); }
  [[nodiscard]] std::uint32_t first() const { return cells_[0]; }
  [[nodiscard]] VariableId variable(std::uint32_t state) const { return cells_[state]; }
  [[nodiscard]] std::uint32_t choice(std::uint32_t state) const { return cells_[state + 1]; }
  [[nodiscard]] std::uint32_t after_decision(std::uint32_t state) const {
    return cells_[state + 2];
  }
  [[nodiscard]] std::uint32_t after_seeing(std::uint32_t state, std::size_t value) const {
    return cells_[state + 1 + value];
  }

 private:
  std::vector<std::uint32_t> cells_{none};
};

/// These two require that the problem is listed. A value is given for each slot, within its domain.
[[nodiscard]] Policy policy_of(const Problem& problem, const std::vector<Value>& slots);
[[nodiscard]] std::vector<Value> slots_of(const Problem& problem, const Policy& policy);

struct Assessment {
  bool is_legal = true;  ///< Every requirement always holds.
  std::vector<double> chances;
  /// Whether each reaches its threshold. One near 1 is judged on the scenarios that fail.
  bool keeps_thresholds = true;
  double objective = 0;  ///< As maximised.
  double magnitude = 0;  ///< The sum of its terms' sizes, which rounding errors grow with.
};

/// Plays the policy through the scenarios one by one or, if they are not listed, through its
/// states. No method takes its values from this code, so it checks them. Throws: LimitReached.
[[nodiscard]] Assessment assess(const Problem& problem, const Policy& policy, const Limits& limits);

/// Takes the terms that no decision changes out of the objective, where they could hide the others,
/// and returns their expectation.
[[nodiscard]] double take_constant(Problem& problem, const Limits& limits);

/// How many operations `assess` evaluates, whatever the policy. Requires: the problem is listed.
[[nodiscard]] double assessment_steps(const Problem& problem);

}  // namespace oddsmith::policy
