#pragma once

#include "read/logic/program/program.hpp"

namespace oddsmith::logic {

/// The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b);

/// For each term, whether it is a name that stands anywhere but at the top of a head. Any such name
/// may reach `call`.
[[nodiscard]] std::vector<bool> used_names(const Program& program);

/// Throws: Fault, with any near miss, if calling the predicate is an error as nothing defines it.
void require_defined(const Program& program, PredicateId id);

/// Throws: Error for a probability that is written as a number outside [0, 1], reached or not.
void check_labels(const Program& program, const Arithmetic& arithmetic);

/// Warns of each predicate with a probabilistic fact that no rule, query or sum mentions.
void warn_of_unused_facts(const Program& program, const WarningSink& warn);

/// Warns of clauses that are valid but look like typing mistakes, such as `querry(a)` and `0.3:a`.
void warn_of_slips(const Program& program, const WarningSink& warn);

}  // namespace oddsmith::logic
