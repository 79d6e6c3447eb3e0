#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "oddsmith/source.hpp"
#include "read/logic/terms/terms.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

/// A program without probabilities, read as a way to write down facts.
namespace oddsmith::logic {

struct Signature {
  std::string_view name;
  std::uint32_t arity;
};

struct Fact {
  Term term;       ///< Ground.
  Location where;  ///< Of the clause that gave it.
};

/// Says what is wrong with a goal in the body of a rule, given the facts derived so far, or
/// nothing.
using GoalCheck = std::function<std::string(const std::vector<std::vector<Fact>>&, Term goal)>;

/// For each wanted predicate, the answers of its clauses, in order. A clause without any gets a
/// warning. What `check` says is a warning too, or the message if the goal's arithmetic fails.
/// Throws: Error for a wrong program, a labelled clause, a sum in braces, an answer with variables,
/// and a wanted name with another arity that nothing calls; LimitReached.
[[nodiscard]] std::vector<std::vector<Fact>> derive_facts(const Source& source,
                                                          std::span<const Signature> wanted,
                                                          Terms& terms, const GoalCheck& check,
                                                          const WarningSink& warn,
                                                          const Limits& limits);

/// Whether the program defines the predicate, and has no labelled clause and no sum in braces.
/// Throws: Error if it cannot be parsed; LimitReached.
[[nodiscard]] bool states_facts_of(const Source& source, Signature signature, const Limits& limits);

}  // namespace oddsmith::logic
