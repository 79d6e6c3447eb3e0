#include <algorithm>

#include "read/logic/ground/grounder.hpp"
#include "read/logic/program/analysis.hpp"

namespace oddsmith::logic {

// Runs the current clause instance until it fails, is suspended, or gives its answer.
void Grounder::proceed() {
  const Clause& clause = program_.clauses[at_.clause];
  while (at_.next < clause.body.size()) {
    meter_.tick();
    const Goal& goal = select(clause);
    if (!call(goal.term, goal.predicate, goal.negated ? Step::negate : Step::consume)) return;
  }
  at_.current = none;
  conclude(clause);
}

const Goal& Grounder::select(const Clause& clause) {
  const std::uint32_t run = clause.body[at_.next].movable;
  if (run <= 1 || tables_[at_.table].proofs) return clause.body[at_.current = at_.next++];
  int best = -1;
  std::uint32_t chosen = 0;
  for (std::uint32_t i = 0; i < run; ++i) {
    const int score = (at_.done >> i & 1U) != 0 ? -1 : readiness(clause.body[at_.next + i]);
    if (score > best) {
      best = score;
      chosen = i;
    }
  }
  at_.current = at_.next + chosen;
  at_.done |= 1U << chosen;
  if (at_.done + 1 == 1U << run) {
    at_.next += run;
    at_.done = 0;
  }
  return clause.body[at_.current];
}

// Tests come first, then lookups, then scans, and last the goals that cannot bind their variables.
int Grounder::readiness(const Goal& goal) const {
  const Predicate& predicate = program_.predicates[goal.predicate];
  std::uint32_t bound = 0;
  bool joined = false;
  for (std::uint32_t i = 0; i < predicate.arity; ++i) {
    const Term written = terms_.arg(goal.term, i);
    if (is_variable(bindings_.follow(written))) continue;
    if (terms_.ground(bindings_.follow(written))) {
      ++bound;
      joined = joined || is_variable(written);
    }
  }
  if (bound == predicate.arity) return predicate.relation ? 8 : 7;
  if (!predicate.relation) return 0;
  // An unbound call to a recursion could make a table for each of its values, so it goes later.
  const int cheap = predicate.cyclic ? 0 : 1;
  return joined ? 5 + cheap : bound > 0 ? 3 + cheap : 1 + cheap;
}

// Returns whether the current clause instance can go straight on.
bool Grounder::call(Term goal, PredicateId id, Step step) {
  const Predicate& predicate = program_.predicates[id];
  if (predicate.builtin != nullptr) return call_builtin(*predicate.builtin, goal);
  if (changes != nullptr) require_fresh_view(id, tables_.find(bindings_.normal(goal), false));
  if (predicate.written.empty()) require_defined(program_, id);
  if (step != Step::collect) at_.goal = goal;
  const bool proofs = step == Step::collect || (step == Step::consume && tables_[at_.table].proofs);

  if (predicate.facts && step == Step::consume && !predicate.rewritten) {
    auto cursor = index_.candidates(id, proofs, goal, bindings_);
    if (cursor.size() == 1) {
      return bindings_.unify_arguments(goal, program_.clauses[index_.take(cursor)].head);
    }
    if (cursor.size() != 0) push(Step::facts, none).cursor = cursor;
    return false;
  }

  const Term variant = bindings_.normal(goal);
  if (const Literal known = tables_.settled(variant); known != never && !proofs) {
    return add_literal(step == Step::negate ? ~known : known);
  }
  TableId table = tables_.find(variant, proofs);
  if (table != none) return resume(step, table);
  check_size(variant);
  table = tables_.add(variant, id, proofs);
  push(step, table);
  open_table(table);
  return false;
}

bool Grounder::add_literal(Literal literal) {
  if (literal != always && literal != never) literals_.push_back(literal);
  return literal != never;
}

void Grounder::conclude(const Clause& clause) {
  if (clause.choice != none) literals_.push_back(output_.choose(clause, bindings_, arithmetic_));
  const Term call = tables_[at_.table].call;
  const Term answer = terms_.ground(call) ? call : bindings_.normal(terms_.name(call), clause.head);
  check_size(answer);
  if (!tables_.derive(at_.table, answer, literals_, clause.place)) return;
  for (std::uint32_t at = tables_[at_.table].consumers; at != none; at = consumers_[at].next) {
    wake(at);
  }
}

}  // namespace oddsmith::logic
