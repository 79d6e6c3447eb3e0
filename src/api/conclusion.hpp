#pragma once

#include <string>

#include "methods/incumbent.hpp"
#include "model/goal.hpp"
#include "oddsmith/result.hpp"
#include "support/limits.hpp"

/// How what a search has established becomes a result.
namespace oddsmith {

/// The final check. `fresh` is the strategy's value by a new evaluation, in which it keeps every
/// constraint if it is `feasible`.
/// Throws: std::logic_error on a disagreement, which is our fault and never an answer.
void confirm(bool feasible, double fresh, double claimed, const Form& objective);

/// Sets the status, bound and gap of a result, whose objective is set if it `has_strategy`.
void conclude(const Model& model, const Incumbent& incumbent, bool proved, bool has_strategy,
              Result& result);

[[nodiscard]] double relative_gap(double bound, double objective);

/// As `Result::stopped` has it.
[[nodiscard]] std::string stop_name(Stop stop);

}  // namespace oddsmith
