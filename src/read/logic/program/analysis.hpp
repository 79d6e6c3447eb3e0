#pragma once

#include <cstdint>
#include <vector>

#include "read/logic/program/program.hpp"

namespace oddsmith::logic {

/// A directed graph: the successors of vertex v are `targets[first[v]]` up to `first[v + 1]`.
struct Digraph {
  std::vector<std::uint32_t> first{0};
  std::vector<std::uint32_t> targets;

  /// Makes a vertex of the targets added since the last one.
  void end_vertex() { first.push_back(static_cast<std::uint32_t>(targets.size())); }
};

/// Numbers the strongly connected components, so that no arc leads to a higher number.
/// Cost: linear, with no recursion.
[[nodiscard]] std::vector<std::uint32_t> strong_components(const Digraph& graph);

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
