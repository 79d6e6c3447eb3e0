#pragma once

#include <span>
#include <string>
#include <vector>

#include "read/logic/program/program.hpp"
#include "read/logic/syntax/parser.hpp"

namespace oddsmith::logic {

/// Gives clauses flat bodies. A disjunction, and whatever stands under a negation or a `findall`,
/// becomes a call to a hidden helper predicate. Every member throws Error for a malformed body.
class ClauseBuilder {
 public:
  ClauseBuilder(Program& program, Meter& meter) : program_(&program), meter_(&meter) {}

  /// Sets where the goals of the following clauses were written.
  void use_marks(std::span<const Statement::Mark> marks) {
    marks_ = marks;
    next_mark_ = 0;
  }

  /// Adds `head :- body` to a predicate, as one clause for each alternative of the body.
  void define(PredicateId predicate, Term head, Term body, Place place);

  /// The body of a clause of which every variable must keep its value, as it selects a coin.
  std::vector<Goal> exposed_body(Term head, Term body, Place place);

  /// A call to a predicate that is no builtin, with the solutions and the variables of `body`.
  Goal enclose(Term body, Place place);

 private:
  struct Job {
    PredicateId predicate;
    Term head;
    Term body;
    Place place;
    bool exposed;  ///< Whether helpers take all their variables, or only those used outside.
  };

  void finish();
  void add_alternatives(const Job& job);
  std::vector<Goal> flatten(const Job& job, Term body);
  Goal goal(const Job& job, Term term);
  Goal callee(const Job& job, Term body, Place place, bool exposed);
  Place place_of(Term term, Place otherwise);

  Program* program_;
  Meter* meter_;
  std::span<const Statement::Mark> marks_;
  std::size_t next_mark_ = 0;
  std::vector<Job> jobs_;
  std::vector<std::uint32_t> occurrences_;  // Of each variable, in the clause being flattened.
};

/// The distinct variables of a term, in the order of their numbers.
[[nodiscard]] std::vector<Term> variables_of(const Terms& terms, Term term);

}  // namespace oddsmith::logic
