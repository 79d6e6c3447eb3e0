#pragma once

#include "read/logic/program/program.hpp"

namespace oddsmith::logic {

/// Sets the analysis fields of every predicate from its current clauses and, if `plan_bodies`,
/// marks the runs of goals that may be reordered. Cost: linear in the size of the program.
void analyse(Program& program, bool plan_bodies);

/// Marks the runs of goals that may be reordered. Goals without a predicate stay in place.
void plan_body(const Program& program, Clause& clause);

/// What a clause is like, given what is known of the predicates that it calls.
struct ClauseTraits {
  bool pure = true;
  bool relation = true;
  bool datalog = true;
  bool grounds = true;

  bool operator==(const ClauseTraits&) const = default;
};
[[nodiscard]] ClauseTraits traits_of(const Program& program, const Clause& clause);

}  // namespace oddsmith::logic
