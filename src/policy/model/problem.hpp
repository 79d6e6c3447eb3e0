#pragma once

#include <optional>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"
#include "policy/model/expressions.hpp"

namespace oddsmith::policy {

/// A history is one combination of values of all the random variables before some variable. They
/// are numbered as words in a dictionary. A slot is a decision after one history.
struct Variable {
  std::string name;
  bool is_decision = false;
  std::vector<Value> values;          ///< Rising.
  std::vector<double> probabilities;  ///< Of a random variable's values; all are positive.
  std::size_t histories = 1;          ///< This and the next hold only where the problem is listed.
  std::size_t first_slot = 0;
};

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
  std::vector<Variable> variables;    ///< In the order in which they are decided or seen.
  std::vector<VariableId> uncertain;  ///< The random variables with several values.
  std::size_t slots = 0;
  /// Why the histories are too many to list, if they are. A policy is then kept by state alone.
  std::optional<Error> unlisted;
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

}  // namespace oddsmith::policy
