#include "read/logic/program/definitions.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

/// The atom of a head, past any scope: `a` for `s:a`.
Term unscoped(const Terms& terms, Term head) {
  return terms.is(head, atoms::colon, 2) ? terms.arg(head, 1) : head;
}

bool aggregates(const Terms& terms, Term head) {
  const Term atom = unscoped(terms, head);
  for (std::uint32_t i = 0; i < terms.arity(atom); ++i) {
    if (terms.name(terms.arg(atom, i)) == atoms::aggregate) return true;
  }
  return false;
}

}  // namespace

void Definitions::add(Term head, Term body, Place place) {
  const Terms& terms = program_->terms;
  const Term first = terms.is(head, atoms::semicolon, 2) ? terms.arg(head, 0) : head;
  if (terms.is(first, atoms::colon, 2) && terms.kind(terms.arg(first, 1)) == Kind::real) {
    program_->fail("GroundingError",
                   "the probability comes first here, with two colons; write " +
                       brief(terms, terms.arg(first, 1)) + "::" + brief(terms, terms.arg(first, 0)),
                   place);
  }
  if (terms.is(head, atoms::label, 2) || terms.is(head, atoms::semicolon, 2)) {
    return add_choice(head, body, place);
  }
  if (aggregates(terms, head)) return add_aggregate(head, body, place);
  const PredicateId predicate = owner(head, place);
  if (predicate != none) builder_->define(predicate, head, body, place);
}

PredicateId Definitions::owner(Term& head, Place place) {
  const Terms& terms = program_->terms;
  const bool negated =
      terms.is(head, atoms::negation, 1) || terms.is(head, atoms::negation_word, 1);
  if (negated) head = terms.arg(head, 0);
  if (!terms.callable(head) || terms.is(head, atoms::comma, 2) || terms.is(head, atoms::label, 2)) {
    program_->fail("GroundingError",
                   brief(terms, head) +
                       " cannot be the head of a clause; write one atom, starting in lower case",
                   place);
  }
  if (terms.is(head, "~", 2) || terms.is(head, "-->", 2)) {
    program_->fail("UnsupportedFeature",
                   "distributional clauses (~) and grammar rules (-->) are not supported; write "
                   "annotated disjunctions or plain rules",
                   place);
  }
  const PredicateId id = program_->predicate_of(head);
  Predicate& predicate = program_->predicates[id];
  if (predicate.builtin != nullptr && !predicate.builtin->replaceable) {
    program_->fail("AccessError",
                   program_->indicator(id) + " is a builtin; give your predicate another name",
                   place);
  }
  predicate.builtin = nullptr;
  // Libraries are read last. Only the clauses for scoped atoms add to a program's own.
  if (program_->in_library(place)) {
    if (predicate.written.empty()) predicate.from_library = true;
    if (!predicate.from_library && predicate.name != atoms::colon) return none;
  }
  if (!negated) return id;
  const auto [entry, added] = inhibitors_.try_emplace(id, none);
  if (added) {
    entry->second =
        program_->hidden_predicate("not_" + std::string(terms.text(head)), predicate.arity);
    inhibited_.push_back({id, entry->second, place});
  }
  return entry->second;
}

void Definitions::add_choice(Term head, Term body, Place place) {
  Terms& terms = program_->terms;
  heads_.clear();
  labels_.clear();
  terms.operands(head, atoms::semicolon, heads_);
  for (Term& each : heads_) {
    if (!terms.is(each, atoms::label, 2)) {
      program_->fail("GroundingError",
                     "the head " + brief(terms, each) +
                         " has no label; give every head of a disjunction one, as in 0.5::a",
                     place);
    }
    labels_.push_back(terms.arg(each, 0));
    each = terms.arg(each, 1);
  }
  const auto decided = static_cast<std::size_t>(std::ranges::count(labels_, atoms::question));
  if (decided != 0 && decided != labels_.size()) {
    program_->fail("GroundingError",
                   "this disjunction mixes decisions and probabilities; split it in two", place);
  }
  const auto is_learned = [&](Term label) {
    return terms.arity(label) > 0 && terms.text(label) == "t";
  };
  if (!program_->environment.learns && std::ranges::any_of(labels_, is_learned)) {
    program_->fail("UnsupportedFeature",
                   "a label t(...) is for parameter learning; run lfi, or write the probability",
                   place);
  }

  Clause clause;
  clause.variables = std::max(terms.variable_count(head), terms.variable_count(body));
  clause.choice = static_cast<std::uint32_t>(program_->choices.size());
  clause.written_body = body;
  clause.place = place;
  clause.body = builder_->exposed_body(heads_[0], body, place);
  const Term written = terms.make(atoms::tuple, heads_);
  for (Term& each : heads_) {
    const PredicateId predicate = owner(each, place);
    clause.head = each;
    if (predicate != none) program_->predicates[predicate].written.push_back(program_->add(clause));
    ++clause.alternative;
  }
  std::vector<Term> all(clause.variables);
  for (std::uint32_t i = 0; i < clause.variables; ++i) all[i] = variable(i);
  program_->choices.push_back({terms.make(atoms::tuple, heads_),
                               decided != 0 ? no_term : terms.make(atoms::tuple, labels_), written,
                               terms.make(atoms::tuple, all)});
}

// `h(G, f<X>) :- Body` means `h(G, R) :- aggregate(f, X, [G], Body, ([G], R))`.
void Definitions::add_aggregate(Term head, Term body, Place place) {
  Terms& terms = program_->terms;
  const Term atom = unscoped(terms, head);
  const Term result = variable(std::max(terms.variable_count(head), terms.variable_count(body)));
  std::vector<Term> arguments = terms.args(atom);
  std::vector<Term> keys;
  Term subject = no_term;
  for (Term& argument : arguments) {
    if (terms.name(argument) != atoms::aggregate) {
      keys.push_back(argument);
    } else if (subject == no_term) {
      subject = std::exchange(argument, result);
    } else {
      program_->fail("UnsupportedFeature",
                     "several aggregates in one head are not supported; write a rule for each",
                     place);
    }
  }
  Term plain = terms.make(terms.name(atom), arguments);
  if (atom != head) plain = terms.make(atoms::colon, {terms.arg(head, 0), plain});
  const Term group = terms.list(keys);
  const Term call =
      terms.make(terms.atom("aggregate"), {terms.arg(subject, 0), terms.arg(subject, 1), group,
                                           body, terms.make(atoms::comma, {group, result})});
  add(plain, call, place);
}

void Definitions::finish(bool with_decisions) {
  if (with_decisions) declare_decisions();
  for (const Inhibited& entry : inhibited_) inhibit(entry);
}

// The atom holds where one of its own clauses does and none for its negation.
void Definitions::inhibit(const Inhibited& entry) {
  Terms& terms = program_->terms;
  Predicate& predicate = program_->predicates[entry.predicate];
  const PredicateId cause =
      program_->hidden_predicate(std::string(terms.text(predicate.name)), predicate.arity);
  program_->predicates[cause].written = std::exchange(predicate.written, {});
  std::vector<Term> arguments(predicate.arity);
  for (std::uint32_t i = 0; i < predicate.arity; ++i) arguments[i] = variable(i);
  const auto atom = [&](PredicateId id) {
    return terms.make(program_->predicates[id].name, arguments);
  };
  const Term unopposed = terms.make(atoms::negation, {atom(entry.inhibitor)});
  builder_->define(entry.predicate, atom(entry.predicate),
                   terms.make(atoms::comma, {atom(cause), unopposed}), entry.place);
}

// `decision(a)` means `?::a`, in place of any probabilistic fact for `a`. It is an ordinary fact
// where rules define `a`.
void Definitions::declare_decisions() {
  Terms& terms = program_->terms;
  const auto is_coin = [&](ClauseId id) {
    const Clause& clause = program_->clauses[id];
    return clause.choice != none && clause.body.empty() &&
           terms.arity(program_->choices[clause.choice].labels) == 1;
  };
  std::map<PredicateId, std::vector<ClauseId>> declarations;
  const PredicateId decision = program_->predicate(terms.atom("decision"), 1);
  for (const ClauseId id : program_->predicates[decision].written) {
    const Clause& clause = program_->clauses[id];
    const Term atom = terms.arg(clause.head, 0);
    if (!terms.callable(atom) || clause.choice != none || clause.written_body == no_term) continue;
    declarations[program_->predicate_of(atom)].push_back(id);
  }
  for (const auto& [id, clauses] : declarations) {
    Predicate& predicate = program_->predicates[id];
    if (predicate.builtin != nullptr || !std::ranges::all_of(predicate.written, is_coin)) continue;
    std::unordered_set<Term> declared;
    for (const ClauseId each : clauses) declared.insert(terms.arg(program_->clauses[each].head, 0));
    std::erase_if(predicate.written,
                  [&](ClauseId coin) { return declared.contains(program_->clauses[coin].head); });
    const auto is_ground = [&](Term atom) { return terms.ground(atom); };
    const auto has_ground_head = [&](ClauseId coin) {
      return is_ground(program_->clauses[coin].head);
    };
    if (!predicate.written.empty() && !(std::ranges::all_of(declared, is_ground) &&
                                        std::ranges::all_of(predicate.written, has_ground_head))) {
      program_->fail("UnsupportedFeature",
                     "decision/1 overlaps only in part with the probabilistic facts of " +
                         program_->indicator(id) + "; declare the decisions with ?:: instead",
                     program_->clauses[clauses[0]].place);
    }
    for (const ClauseId each : clauses) {
      const Clause& clause = program_->clauses[each];
      add_choice(terms.make(atoms::label, {atoms::question, terms.arg(clause.head, 0)}),
                 clause.written_body, clause.place);
    }
  }
}

}  // namespace oddsmith::logic
