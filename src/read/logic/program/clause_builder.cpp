#include "read/logic/program/clause_builder.hpp"

#include <algorithm>

#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

bool is_negation(const Terms& terms, Term term) {
  return terms.is(term, atoms::negation, 1) || terms.is(term, atoms::negation_word, 1);
}

bool is_control(const Terms& terms, Term term) {
  return terms.is(term, atoms::comma, 2) || terms.is(term, atoms::semicolon, 2) ||
         is_negation(terms, term) || terms.is(term, "forall", 2);
}

std::vector<Term> occurrences_in(const Terms& terms, Term term) {
  std::vector<Term> found;
  terms.each_variable(term, [&](std::uint32_t number) { found.push_back(variable(number)); });
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

std::vector<Term> variables_of(const Terms& terms, Term term) {
  std::vector<Term> found = occurrences_in(terms, term);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

void ClauseBuilder::define(PredicateId predicate, Term head, Term body, Place place) {
  add_alternatives({predicate, head, body, place, false});
  finish();
}

std::vector<Goal> ClauseBuilder::exposed_body(Term head, Term body, Place place) {
  std::vector<Goal> goals = flatten({none, head, body, place, true}, body);
  finish();
  return goals;
}

Goal ClauseBuilder::enclose(Term body, Place place) {
  const Goal result = callee({none, atoms::call, body, place, true}, body, place, true);
  finish();
  return result;
}

void ClauseBuilder::finish() {
  while (!jobs_.empty()) {
    const Job job = jobs_.back();
    jobs_.pop_back();
    add_alternatives(job);
  }
}

void ClauseBuilder::add_alternatives(const Job& job) {
  const Terms& terms = program_->terms;
  Term written = job.body;
  const auto add = [&](Term body) {
    Clause clause;
    clause.head = job.head;
    clause.variables = std::max(terms.variable_count(job.head), terms.variable_count(job.body));
    clause.written_body = std::exchange(written, no_term);
    clause.place = job.place;
    clause.body = flatten(job, body);
    program_->predicates[job.predicate].written.push_back(program_->add(std::move(clause)));
  };
  if (!terms.is(job.body, atoms::semicolon, 2)) return add(job.body);
  std::vector<Term> alternatives;
  terms.operands(job.body, atoms::semicolon, alternatives);
  for (const Term alternative : alternatives) add(alternative);
}

std::vector<Goal> ClauseBuilder::flatten(const Job& job, Term body) {
  if (body == atoms::truth) return {};
  const Terms& terms = program_->terms;
  occurrences_.assign(std::max(terms.variable_count(job.head), terms.variable_count(body)), 0);
  for (const Term part : {job.head, body}) {
    terms.each_variable(part, [&](std::uint32_t number) { ++occurrences_[number]; });
  }
  meter_->tick(occurrences_.size());
  std::vector<Term> conjuncts;
  terms.operands(body, atoms::comma, conjuncts);
  std::vector<Goal> goals;
  goals.reserve(conjuncts.size());
  for (const Term conjunct : conjuncts) {
    meter_->tick();
    if (conjunct != atoms::truth) goals.push_back(goal(job, conjunct));
  }
  return goals;
}

Goal ClauseBuilder::goal(const Job& job, Term term) {
  Terms& terms = program_->terms;
  const Place place = place_of(term, job.place);
  if (is_variable(term)) term = terms.make(atoms::call, {term});
  if (!terms.callable(term)) {
    program_->fail("GroundingError",
                   brief(terms, term) + " is not a goal; write an atom or a comparison", place);
  }
  if (terms.is(term, atoms::semicolon, 2)) return callee(job, term, place, job.exposed);
  if (is_control(terms, term)) {
    Term inner = terms.arg(term, 0);
    if (!is_negation(terms, term)) {
      inner = terms.make(atoms::comma, {inner, terms.make(atoms::negation, {terms.arg(term, 1)})});
    }
    Goal negation = callee(job, inner, place_of(inner, place), false);
    negation.negated = true;
    return negation;
  }
  const PredicateId predicate = program_->predicate_of(term);
  const Builtin* builtin = program_->predicates[predicate].builtin;
  if (builtin != nullptr && (builtin->control == Builtin::Control::findall ||
                             builtin->control == Builtin::Control::all)) {
    const Term inner = callee(job, terms.arg(term, 1), place, true).term;
    term = terms.make(terms.name(term), {terms.arg(term, 0), inner, terms.arg(term, 2)});
  }
  return {term, predicate, place};
}

Goal ClauseBuilder::callee(const Job& job, Term body, Place place, bool exposed) {
  Terms& terms = program_->terms;
  if (terms.callable(body) && !is_control(terms, body)) {
    const PredicateId predicate = program_->predicate_of(body);
    if (program_->predicates[predicate].builtin == nullptr) return {body, predicate, place};
  }
  const std::vector<Term> inside = occurrences_in(terms, body);
  meter_->tick(inside.size());
  std::vector<Term> shared;
  for (auto at = inside.begin(); at != inside.end();) {
    const auto end = std::upper_bound(at, inside.end(), *at);
    if (exposed || occurrences_[number_of(*at)] > end - at) shared.push_back(*at);
    at = end;
  }
  // A helper is named after its user, which is what a message about it should point to.
  const std::string owner(terms.text(job.head).substr(0, 60));
  const PredicateId helper = program_->hidden_predicate(owner, shared.size());
  const Term head = terms.make(program_->predicates[helper].name, shared);
  jobs_.push_back({helper, head, body, place, exposed});
  return {head, helper, place};
}

// Goals are asked for close to each other, so the search spreads from where it last stopped.
Place ClauseBuilder::place_of(Term term, Place otherwise) {
  if (!program_->terms.callable(term)) return otherwise;
  for (std::size_t tried = 0; tried < marks_.size(); ++tried) {
    meter_->tick();
    const std::size_t offset = tried % 2 == 0 ? tried / 2 : marks_.size() - 1 - tried / 2;
    const std::size_t at = (next_mark_ + offset) % marks_.size();
    if (marks_[at].term != term) continue;
    next_mark_ = at + 1;
    return marks_[at].place;
  }
  return otherwise;
}

}  // namespace oddsmith::logic
