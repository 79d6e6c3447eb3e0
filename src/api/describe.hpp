#pragma once

#include <string>
#include <vector>

#include "compile/compiled.hpp"
#include "model/goal.hpp"
#include "oddsmith/result.hpp"
#include "support/wide.hpp"

namespace oddsmith {

/// A simplified model, ready to be evaluated or searched.
struct Prepared {
  const Model& model;
  Goal goal;
  Compiled compiled;
};

/// Evaluates a strategy afresh, and fills in the result's objective, strategy, queries, constraints
/// and, with `feasible` or `infeasible`, status. Returns false, and fills nothing, if the strategy
/// rules the evidence out.
[[nodiscard]] bool describe(const Prepared& prepared, const Strategy& strategy, Result& result);

/// The true decisions' names, sorted.
[[nodiscard]] std::vector<std::string> names_of(const Model& model, const Strategy& strategy);

/// The reverse.
[[nodiscard]] Strategy strategy_of(const Model& model, const std::vector<std::string>& names);

[[nodiscard]] QueryResult query_result(std::string atom, Wide chance);

/// Whether a value of the constraint's form is within its bounds, but for its rounding.
[[nodiscard]] bool meets(const Constraint& constraint, const Form& form, double value);
/// A decision disjunction is only listed if it is broken.
void add_constraint(const Constraint& constraint, double value, bool met, Result& result);

void record_circuit(const Compiled& compiled, Statistics& stats);

}  // namespace oddsmith
