#include "read/logic/rewrite/rules.hpp"

#include <algorithm>

#include "read/logic/program/analysis.hpp"
#include "support/repeats.hpp"

namespace oddsmith::logic {

std::optional<Rules> RuleAlgebra::rules_of(const std::vector<ClauseId>& clauses) const {
  if (clauses.size() > max_rules) return std::nullopt;
  Rules rules;
  for (const ClauseId id : clauses) {
    const Clause& clause = program_.clauses[id];
    if (clause.choice != none || clause.body.size() > max_goals) return std::nullopt;
    rules.push_back(clause);
  }
  return rules;
}

std::optional<Clause> RuleAlgebra::resolve(const Clause& outer, std::size_t at,
                                           const Clause& definition) {
  std::vector<Term> parts = {definition.head};
  for (const Goal& inner : definition.body) parts.push_back(inner.term);
  bindings_.reset(outer.variables);
  const Term renamed = bindings_.import(tuple(parts));
  const Term call = outer.body[at].term;
  for (std::uint32_t i = 0; i < terms_.arity(call); ++i) {
    if (!bindings_.unify(terms_.arg(call, i), terms_.arg(terms_.arg(renamed, 0), i))) {
      return std::nullopt;
    }
  }
  std::vector<Goal> body(outer.body.begin(), outer.body.begin() + at);
  for (std::uint32_t i = 0; i < definition.body.size(); ++i) {
    body.push_back(definition.body[i]);
    body.back().term = terms_.arg(renamed, i + 1);
  }
  body.insert(body.end(), outer.body.begin() + at + 1, outer.body.end());
  parts = {outer.head};
  for (const Goal& each : body) parts.push_back(each.term);
  const Term all = bindings_.normal(tuple(parts));
  for (std::uint32_t i = 0; i < body.size(); ++i) body[i].term = terms_.arg(all, i + 1);
  return rule(terms_.arg(all, 0), std::move(body), outer.place);
}

void RuleAlgebra::resolve(const Clause& outer, std::size_t at, const Rules& definitions,
                          Rules& out) {
  for (const Clause& definition : definitions) {
    if (auto result = resolve(outer, at, definition)) out.push_back(std::move(*result));
  }
}

std::optional<Rules> RuleAlgebra::unfold(
    Rules rules, const std::function<std::optional<Rules>(PredicateId)>& definition) {
  Rules done;
  std::ranges::reverse(rules);
  for (std::size_t steps = 0; !rules.empty(); ++steps) {
    Clause next = std::move(rules.back());
    rules.pop_back();
    if (steps > 4 * max_rules || done.size() == max_rules || next.body.size() > max_goals) {
      return std::nullopt;
    }
    std::optional<Rules> inner;
    std::size_t at = 0;
    for (; at < next.body.size() && !inner; ++at) {
      if (!next.body[at].negated) inner = definition(next.body[at].predicate);
    }
    if (inner) {
      std::ranges::reverse(*inner);
      resolve(next, at - 1, *inner, rules);
    } else {
      done.push_back(std::move(next));
    }
  }
  return done;
}

Term RuleAlgebra::shape(const Clause& of) {
  constexpr std::size_t most_permuted = 5;
  std::vector<Term> parts;
  for (const Goal& each : of.body) {
    parts.push_back(each.negated ? terms_.make(atoms::negation, {each.term}) : each.term);
  }
  std::ranges::sort(parts);
  bindings_.reset(of.variables);
  const Term head = tuple(terms_.args(of.head));
  Term least = no_term;
  do {
    least = std::min(least, bindings_.normal(terms_.make(atoms::neck, {head, tuple(parts)})));
  } while (parts.size() <= most_permuted && std::next_permutation(parts.begin(), parts.end()));
  return least;
}

std::vector<Term> RuleAlgebra::shapes(const Rules& rules) {
  std::vector<Term> result;
  for (const Clause& each : rules) result.push_back(shape(each));
  sort_distinct(result);
  return result;
}

Clause RuleAlgebra::rule(Term head, std::vector<Goal> body, Place place) const {
  Clause result;
  result.head = head;
  result.variables = terms_.variable_count(head);
  for (const Goal& each : body) {
    result.variables = std::max(result.variables, terms_.variable_count(each.term));
  }
  result.body = std::move(body);
  result.place = place;
  plan_body(program_, result);
  return result;
}

std::vector<Term> RuleAlgebra::pick(Term atom, std::span<const std::uint32_t> positions) const {
  std::vector<Term> picked;
  picked.reserve(positions.size());
  for (const std::uint32_t position : positions) picked.push_back(terms_.arg(atom, position));
  return picked;
}

std::vector<ClauseId> RuleAlgebra::install(Rules rules) {
  std::vector<ClauseId> ids;
  for (Clause& each : rules) ids.push_back(program_.add(std::move(each)));
  return ids;
}

}  // namespace oddsmith::logic
