#pragma once

#include <string>
#include <vector>

#include "policy/model/expressions.hpp"

namespace oddsmith::policy {

/// A history is one combination of values of all the random variables before some variable. They
/// are numbered as words in a dictionary. A slot is a decision after one history.
struct Variable {
  std::string name;
  bool is_decision = false;
  std::vector<Value> values;          ///< Rising.
  std::vector<double> probabilities;  ///< Of a random variable's values; all are positive.
  std::size_t histories = 1;
  std::size_t first_slot = 0;
};

/// A value for each slot.
using Policy = std::vector<Value>;

struct Chance {
  Expr condition;
  double threshold;
  std::string text;
};

struct Weighted {
  Expr expr;
  double weight;
};

/// A multi-stage problem as it was stated.
struct Problem {
  Expressions expressions;
  std::vector<Variable> variables;  ///< In the order in which they are decided or seen.
  std::size_t slots = 0;
  std::vector<Chance> chances;
  std::vector<Expr> requirements;
  bool has_objective = false;
  double sign = 1;                  ///< -1 if the stated objective is minimised.
  std::vector<Weighted> objective;  ///< The expectation of this sum is maximised.

  /// The slot of `decision` on the way to a history of the variable `later`.
  [[nodiscard]] std::size_t slot(VariableId decision, VariableId later, std::size_t history) const {
    const Variable& variable = variables[decision];
    return variable.first_slot + history / (variables[later].histories / variable.histories);
  }
};

/// The variables that an expression depends on.
struct Scope {
  std::vector<VariableId> decisions;  ///< Those in it.
  /// The random variables that make up the histories of its last decision, then the later ones that
  /// are in it. Those with one value are left out.
  std::vector<VariableId> randoms;
  std::size_t seen = 0;  ///< How many of `randoms` are of the first kind.
};

[[nodiscard]] Scope scope_of(const Problem& problem, Expr expr);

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
