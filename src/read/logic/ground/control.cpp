#include <algorithm>

#include "read/logic/ground/grounder.hpp"
#include "read/logic/program/clause_builder.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

using Control = Builtin::Control;

/// `findall` makes a list for each subset of its uncertain conditions.
constexpr std::size_t max_uncertain_solutions = 20;

std::string remedy_for(std::string_view name) {
  if (name == "!" || name.ends_with("->")) {
    return "there is no cut and no if-then-else; write one clause for each case, with \\+ where "
           "needed";
  }
  if (name == "bagof" || name == "setof") return "bagof and setof are not supported; use findall/3";
  return std::string(name) + " is not supported; state it with facts, rules and queries";
}

}  // namespace

bool Grounder::call_builtin(const Builtin& builtin, Term goal) {
  at_.goal = goal;
  const Invocation call_to = invocation(goal);
  switch (builtin.control) {
    case Control::simple:
      return builtin.run(call_to);
    case Control::between: {
      const std::int64_t low = call_to.integer(0);
      const std::int64_t high = call_to.integer(1);
      if (!is_variable(call_to.arg(2))) {
        return low <= call_to.integer(2) && call_to.integer(2) <= high;
      }
      if (low <= high) push(Step::between, none);
      return false;
    }
    case Control::element:
      push(Step::elements, call_to.arg(0));
      return false;
    case Control::clause:
      return match_clauses(goal);
    case Control::call:
      return call_term(goal);
    case Control::findall:
    case Control::all: {
      const Term result = call_to.arg(2);
      if (!is_variable(result) && result != atoms::nil && !terms_.is(result, atoms::cons, 2)) {
        call_to.expected(2, "a list or a variable");
      }
      const Term inner = terms_.arg(goal, 1);
      return call(inner, program_.predicate_of(inner), Step::collect);
    }
    case Control::subquery:
      return call_subquery(goal);
    case Control::change:
      return call_change(goal);
    case Control::function:
      return call_function(goal);
    case Control::refused:
      break;
  }
  const bool cut = builtin.name == "!" || builtin.name.ends_with("->");
  throw Fault(cut ? "UnknownClause" : "UnsupportedFeature", remedy_for(builtin.name));
}

bool Grounder::call_term(Term goal) {
  while (terms_.name(goal) == atoms::call || terms_.is(goal, "once", 1)) {
    meter_.tick();
    if (terms_.arity(goal) == 0) break;
    const Term closure = invocation(goal).arg(0);
    if (!terms_.callable(closure)) invocation(goal).expected(0, "a goal");
    std::vector<Term> arguments = terms_.args(closure);
    for (std::uint32_t i = 1; i < terms_.arity(goal); ++i) arguments.push_back(terms_.arg(goal, i));
    goal = terms_.make(terms_.name(closure), arguments);
  }
  const PredicateId id = program_.predicate_of(goal);
  const Builtin* builtin = program_.predicates[id].builtin;
  if (builtin != nullptr && builtin->control == Control::simple)
    return call_builtin(*builtin, goal);
  const Term variant = bindings_.normal(goal);
  const Goal callee = compiled(variant, current_place());
  if (callee.term == variant) return call(goal, id, Step::consume);
  // The helper's variables are those of the variant: tie them to the goal's own.
  const Term pair = bindings_.import(terms_.make(atoms::tuple, {variant, callee.term}));
  bindings_.unify(goal, terms_.arg(pair, 0));
  return call(terms_.arg(pair, 1), callee.predicate, Step::consume);
}

// A call with the solutions of a normal goal: the goal itself, or a helper made for it.
Goal Grounder::compiled(Term goal, Place place) {
  if (const auto found = compiled_.find(goal); found != compiled_.end()) return found->second;
  const Goal callee = ClauseBuilder(program_, meter_).enclose(goal, place);
  if (callee.term != goal) {
    meter_.tick(200);  // A helper takes far more time and memory than a step.
    compiled_.emplace(goal, callee);
  }
  return callee;
}

bool Grounder::next_integer(Task& task) {
  restore(task.frame, task_data_);
  const Invocation between = invocation(at_.goal);
  const std::int64_t value = between.integer(0) + task.count++;
  if (value == between.integer(1)) pop();
  meter_.tick(3);
  check_size(atoms::nil);
  return between.unify(2, terms_.integer(value));
}

// '$element'(List, Position, Item) lists the items without making a table for each tail.
bool Grounder::next_element(Task& task) {
  restore(task.frame, task_data_);
  const Invocation element = invocation(at_.goal);
  const Term wanted = element.arg(1);
  Term rest = task.subject;
  const bool direct = terms_.kind(wanted) == Kind::integer;
  while (direct && task.count < terms_.integer_value(wanted) && terms_.is(rest, atoms::cons, 2)) {
    rest = terms_.arg(rest, 1);
    if (++task.count % 16 == 0) meter_.tick();
  }
  if (is_variable(rest)) {
    throw Fault(
        "CallModeError",
        "the items of a list of unknown length are endless; bind the list in an earlier goal");
  }
  const bool found = terms_.is(rest, atoms::cons, 2);
  const std::uint32_t position = task.count++;
  if (found) task.subject = terms_.arg(rest, 1);
  if (!found || direct) pop();
  return found && element.unify(1, terms_.integer(position)) &&
         element.unify(2, terms_.arg(rest, 0));
}

bool Grounder::match_clauses(Term goal) {
  const Term head = invocation(goal).arg(0);
  std::vector<std::pair<Term, Literal>> found;
  const auto list = [&](const Predicate& predicate) {
    if (terms_.hidden(predicate.name) || predicate.from_library) return;
    for (const ClauseId id : predicate.written) {
      meter_.tick();
      const Clause& clause = program_.clauses[id];
      if (clause.written_body == no_term) continue;
      std::vector<Term> parts = {clause.head, clause.written_body, terms_.real(1)};
      if (clause.choice != none) {
        const Term labels = program_.choices[clause.choice].labels;
        parts[2] = labels == no_term ? atoms::question : terms_.arg(labels, clause.alternative);
      }
      parts.resize(terms_.arity(goal));
      found.emplace_back(terms_.make(atoms::tuple, parts), always);
    }
  };
  if (is_variable(head)) {
    for (const Predicate& predicate : program_.predicates) list(predicate);
  } else {
    if (!terms_.callable(head)) invocation(goal).expected(0, "an atom or a variable");
    list(program_.predicates[program_.predicate_of(head)]);
  }
  return consume_listed(goal, found);
}

bool Grounder::consume_listed(Term goal, std::span<const std::pair<Term, Literal>> answers) {
  at_.goal = goal;
  check_size(goal);
  return resume(Step::consume, tables_.add_listed(answers));
}

bool Grounder::collect(TableId table) {
  const Term goal = at_.goal;
  if (!tables_[table].complete()) {
    throw Fault("IndirectCallCycleError",
                "this " + std::string(terms_.text(goal)) +
                    " depends on its own result; move it out of the recursion");
  }
  // Each solution is an instance of the template, under one of the conditions or under none.
  struct Item {
    Term term;
    Literal literal;
    std::size_t condition;
  };
  std::vector<Item> items;
  std::vector<NodeId> conditions;
  const std::vector<Term> before(bindings_.values().begin(), bindings_.values().end());
  std::uint32_t fresh = 0;
  for (AnswerId at = tables_[table].first; at != none; at = tables_.answer(at).next) {
    meter_.tick();
    const Answer answer = tables_.answer(at);
    bindings_.unify_arguments(terms_.arg(goal, 1), answer.term);
    Term instance = bindings_.normal(terms_.arg(goal, 0));
    if (!terms_.ground(instance)) {  // Solutions share no variables.
      bindings_.reset(fresh);
      instance = bindings_.import(instance);
      fresh = bindings_.size();
    }
    bindings_.restore(before);
    // Two proofs that rest on the same single literal hold together.
    Literal literal = answer.literal;
    while (literal != always && !literal.negated() &&
           output_.formula.kind(literal.node()) == Formula::Kind::atom) {
      const auto rules = output_.formula.rules(literal.node());
      if (rules.empty() || ++rules.begin() != rules.end() || (*rules.begin()).size() != 1) break;
      if ((*rules.begin())[0].node() >= literal.node()) break;
      literal = (*rules.begin())[0];
    }
    const auto known = std::ranges::find(conditions, literal.node());
    items.push_back({instance, literal, static_cast<std::size_t>(known - conditions.begin())});
    if (literal != always && known == conditions.end()) conditions.push_back(literal.node());
    if (conditions.size() > max_uncertain_solutions) {
      throw Fault("UnsupportedFeature",
                  "this " + std::string(terms_.text(goal)) +
                      " has more than 20 uncertain solutions, so over a million possible lists; "
                      "count or add them with a recursive predicate instead");
    }
  }

  const bool distinct = terms_.text(goal) == "all";
  const bool recursive = program_.predicates[tables_[table].predicate].recursive;
  std::vector<std::pair<Term, Literal>> lists;
  std::vector<Term> chosen;
  std::vector<Literal> body;
  HashIndex seen;
  for (std::uint32_t holds = 1U << conditions.size(); holds-- > 0;) {
    meter_.tick(items.size());
    chosen.clear();
    seen.clear();
    for (const Item& item : items) {
      const bool node_holds = item.literal == always || (holds >> item.condition & 1U) != 0;
      if (node_holds == item.literal.negated()) continue;
      const auto next = static_cast<std::uint32_t>(chosen.size());
      const auto same = [&](std::uint32_t other) { return chosen[other] == item.term; };
      if (!distinct || seen.intern(mix(1, item.term), next, same) == next)
        chosen.push_back(item.term);
    }
    if (distinct && chosen.empty()) continue;
    const Term list = terms_.list(chosen);
    Literal where = always;
    if (!conditions.empty()) {
      body.clear();
      for (std::size_t i = 0; i < conditions.size(); ++i) {
        body.emplace_back(conditions[i], (holds >> i & 1U) == 0);
      }
      where = Literal(
          output_.add_atom(terms_.make(terms_.name(goal), {list}), current_place(), recursive));
      output_.formula.add_rule(where.node(), body);
    }
    lists.emplace_back(terms_.make(atoms::tuple, {list}), where);
  }
  return consume_listed(terms_.make(atoms::tuple, {terms_.arg(goal, 2)}), lists);
}

}  // namespace oddsmith::logic
