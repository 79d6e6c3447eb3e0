#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "read/logic/program/program.hpp"

namespace oddsmith::logic {

using Rules = std::vector<Clause>;

/// The operations on unlabelled clauses that the closure rewrite is made of.
class RuleAlgebra {
 public:
  /// Unfolding gives up beyond these sizes.
  static constexpr std::size_t max_rules = 64;
  static constexpr std::size_t max_goals = 24;

  RuleAlgebra(Program& program, Meter& meter)
      : program_(program), terms_(program.terms), bindings_(program.terms, meter) {}

  /// Copies of the predicate's clauses; nothing if there are too many or one has a label.
  [[nodiscard]] std::optional<Rules> rules_of(const std::vector<ClauseId>& clauses) const;

  /// Replaces goal `at` by the body of `definition`; nothing if its head does not match.
  std::optional<Clause> resolve(const Clause& rule, std::size_t at, const Clause& definition);
  /// As `resolve`, with each of the definitions.
  void resolve(const Clause& rule, std::size_t at, const Rules& definitions, Rules& out);

  /// Resolves away every positive goal for which `definition` gives rules, also in their bodies.
  /// Nothing if the result would be too large.
  std::optional<Rules> unfold(Rules rules,
                              const std::function<std::optional<Rules>(PredicateId)>& definition);

  /// Equal for two rules that differ only in the names of variables and, if their bodies are short,
  /// the order of goals.
  Term shape(const Clause& rule);
  /// The sorted, distinct shapes.
  std::vector<Term> shapes(const Rules& rules);

  /// A rule whose variable count is set from its terms.
  [[nodiscard]] Clause rule(Term head, std::vector<Goal> body, Place place) const;
  Term tuple(std::span<const Term> items) { return terms_.make(atoms::tuple, items); }
  Goal goal(PredicateId predicate, std::span<const Term> arguments, Place place) {
    return {terms_.make(program_.predicates[predicate].name, arguments), predicate, place};
  }
  /// The arguments of `atom` at these positions.
  [[nodiscard]] std::vector<Term> pick(Term atom, std::span<const std::uint32_t> positions) const;

  /// Adds the rules to the program, and returns their ids.
  std::vector<ClauseId> install(Rules rules);

 private:
  Program& program_;
  Terms& terms_;
  Bindings bindings_;
};

/// `first` followed by `second`.
[[nodiscard]] inline std::vector<Term> joined(std::vector<Term> first,
                                              std::span<const Term> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace oddsmith::logic
