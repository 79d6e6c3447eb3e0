#pragma once

#include "logic/program/program.hpp"

namespace oddsmith::logic {

/// Throws: Fault, with any near miss, if calling the predicate is an error as nothing defines it.
void require_defined(const Program& program, PredicateId id);

/// Throws: Error for a probability that is written as a number outside [0, 1], reached or not.
void check_labels(const Program& program, const Arithmetic& arithmetic);

/// Warns of each predicate with a probabilistic fact that no rule, query or sum mentions.
void warn_of_unused_facts(const Program& program, const WarningSink& warn);

/// Warns of clauses that are valid but look like typing mistakes, such as `querry(a)` and `0.3:a`.
void warn_of_slips(const Program& program, const WarningSink& warn);

}  // namespace oddsmith::logic
