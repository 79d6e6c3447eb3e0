// The builtins that reach outside the running proof: to a function, to inference, or to the
// clauses.
#include <algorithm>

#include "read/logic/ground/grounder.hpp"
#include "read/logic/syntax/parser.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/unicode.hpp"

namespace oddsmith::logic {
namespace {

constexpr int deepest_subquery = 50;

/// The first, without its label.
Term head_of(const Terms& terms, Term clause) {
  while (terms.is(clause, atoms::neck, 2) || terms.is(clause, atoms::semicolon, 2) ||
         terms.is(clause, atoms::label, 2)) {
    const Term part = terms.arg(clause, terms.is(clause, atoms::label, 2) ? 1 : 0);
    if (!terms.callable(part)) break;
    clause = part;
  }
  return clause;
}

}  // namespace

/// It is called once for the same inputs, so that all proofs see the same answers.
bool Grounder::call_function(Term goal) {
  const Invocation own = invocation(goal);
  const std::uint32_t last = terms_.arity(goal) - 1;
  std::vector<Term> inputs;
  std::vector<std::string> texts;
  for (std::uint32_t i = 0; i < last; ++i) {
    if (!terms_.ground(inputs.emplace_back(own.arg(i))))
      own.expected(i, "a value without variables");
    texts.push_back(print(terms_, inputs.back()));
  }
  const std::string name(terms_.text(goal));
  const Term key = terms_.make(terms_.name(goal), inputs);
  if (!program_.results.contains(key)) {
    std::vector<std::pair<Term, Literal>> results;
    for (const std::string& given : program_.environment.functions->at(name).call(texts)) {
      const std::string text = composed(given);
      const std::string origin = "<result of " + name + ">";
      results.emplace_back(
          terms_.make(atoms::tuple,
                      {Parser(terms_, meter_, Lexer(terms_, text, origin, 0)).single_term()}),
          always);
    }
    program_.results.emplace(key, std::move(results));
  }
  return consume_listed(terms_.make(atoms::tuple, {terms_.arg(goal, last)}),
                        program_.results.at(key));
}

/// Another grounder proves it, in worlds of its own.
bool Grounder::call_subquery(Term goal) {
  const Invocation own = invocation(goal);
  const Term query = bindings_.normal(own.arg(0));
  if (!terms_.callable(query)) own.expected(0, "a goal");
  if (nesting_ == deepest_subquery)
    throw Fault(grounding_limit,
                "subqueries are nested over 50 deep, and perhaps one asks for itself");
  if (!inner_) inner_ = std::make_unique<Grounder>(program_, meter_, allowance_);
  inner_->nesting_ = nesting_ + 1;
  const Place place = current_place();
  const Location where = program_.locate(place);
  Model model;
  model.name = where.file;
  std::vector<Solution> answers = inner_->solve(query, place);
  if (answers.empty() && terms_.ground(query)) answers.push_back({query, never});
  for (const Solution& answer : answers) model.queries.push_back({"", answer.literal, where});
  for (const Term known : terms_.arity(goal) > 2 ? own.list(2) : std::vector<Term>()) {
    if (!terms_.callable(known)) own.expected(2, "a list of goals");
    const std::vector<Solution> instances = inner_->solve(bindings_.normal(known), place);
    if (instances.empty()) model.evidence.push_back({brief(terms_, known), never, where});
    for (const auto& [term, literal] : instances)
      model.evidence.push_back({brief(terms_, term), literal, where});
  }
  model.formula = inner_->output().formula;
  prune(model, {}, meter_.limits());
  meter_.tick(inner_->output().formula.size() / 16 + 500);
  if (!model.formula.decisions().empty() || !inner_->output().tuned.empty())
    throw Fault(
        "UnsupportedFeature",
        "this subquery depends on a decision or a label t(...); ask for it with query/1 instead");
  if (inner_->negation_in_recursion()) reject_negative_cycles(model);
  const std::vector<double> chances = program_.environment.infer(model);
  std::vector<std::pair<Term, Literal>> listed;
  for (std::size_t i = 0; i < answers.size(); ++i)
    listed.emplace_back(terms_.make(atoms::tuple, {answers[i].term, terms_.real(chances[i])}),
                        always);
  return consume_listed(terms_.make(atoms::tuple, {terms_.arg(goal, 0), terms_.arg(goal, 1)}),
                        listed);
}

/// A directive sees the clauses as they were when it began, and proves each call once. Where that
/// could show, it is refused.
void Grounder::require_fresh_view(PredicateId predicate, TableId reused) {
  const auto is_stale = [&](PredicateId each) {
    return each == predicate || (reused != none && called_.contains(each));
  };
  if (changing_.contains(reused) || std::ranges::any_of(changed_, is_stale)) {
    throw Fault("UnsupportedFeature",
                "this directive repeats a change, or goes on to read what it has changed, which "
                "counts only once it "
                "has ended; split it into several directives");
  }
  called_.insert(predicate);
}

bool Grounder::call_change(Term goal) {
  const std::string name(terms_.text(goal));
  if (changes == nullptr) {
    throw Fault("UnsupportedFeature", name +
                                          " works only in a directive, after `:- "
                                          "use_module(library(assert)).`, as the order in which "
                                          "queries are proved is not fixed; write `:- " +
                                          name + "(...).`");
  }
  if (!literals_.empty())
    throw Fault("UnsupportedFeature",
                "this " + name +
                    " follows an uncertain goal; write a rule with that goal in its body instead");
  const Term subject = invocation(goal).arg(0);
  if (!terms_.callable(subject)) invocation(goal).expected(0, "a clause");
  const PredicateId predicate = program_.predicate_of(head_of(terms_, subject));
  const auto is_added = [&](const Change& each) {
    return each.retracted == none &&
           program_.predicate_of(head_of(terms_, each.clause)) == predicate;
  };
  if (!name.starts_with("assert") && std::ranges::any_of(*changes, is_added))
    require_fresh_view(predicate, none);
  changed_.insert(predicate);
  changing_.insert(incomplete_.begin(), incomplete_.end());
  if (name.starts_with("assert")) {
    changes->push_back({bindings_.normal(subject), none, current_place()});
    return true;
  }
  const std::vector<Term> before(bindings_.values().begin(), bindings_.values().end());
  program_.predicates[program_.predicate_of(subject)].declared = true;
  for (const ClauseId id : program_.predicates[program_.predicate_of(subject)].written) {
    meter_.tick();
    const Clause& clause = program_.clauses[id];
    const bool is_open = (name == "retractall" || clause.body.empty()) &&
                         std::ranges::count(*changes, id, &Change::retracted) == 0;
    if (is_open && bindings_.unify_arguments(subject, clause.head)) {
      changes->push_back({clause.head, id, current_place()});
      if (name == "retract") return true;
    }
    bindings_.restore(before);
  }
  return name == "retractall";
}

}  // namespace oddsmith::logic
