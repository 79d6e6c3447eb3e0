#pragma once

#include <unordered_map>
#include <vector>

#include "read/logic/program/clause_builder.hpp"

namespace oddsmith::logic {

/// Adds written clauses to a program, whatever the form of their heads: plain, labelled, decided,
/// negated or aggregating. Every member throws Error for a malformed clause.
class Definitions {
 public:
  Definitions(Program& program, ClauseBuilder& builder) : program_(&program), builder_(&builder) {}

  void add(Term head, Term body, Place place);
  /// Call once, after the last clause. `decision/1` has a meaning only `with_decisions`.
  void finish(bool with_decisions);

 private:
  struct Inhibited {
    PredicateId predicate;
    PredicateId inhibitor;  ///< Holds the clauses for the negated head.
    Place place;
  };

  void add_choice(Term head, Term body, Place place);
  void add_aggregate(Term head, Term body, Place place);
  /// Strips any negation off `head`. Returns `none` if the clause is to be ignored.
  PredicateId owner(Term& head, Place place);
  void inhibit(const Inhibited& entry);
  void declare_decisions();

  Program* program_;
  ClauseBuilder* builder_;
  std::vector<Inhibited> inhibited_;
  std::unordered_map<PredicateId, PredicateId> inhibitors_;
  std::vector<Term> heads_;
  std::vector<Term> labels_;
};

}  // namespace oddsmith::logic
