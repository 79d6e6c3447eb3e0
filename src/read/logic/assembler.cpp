#include "read/logic/assembler.hpp"

#include <algorithm>
#include <cmath>

#include "read/logic/syntax/parser.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/unicode.hpp"

namespace oddsmith::logic {

Assembler::Assembler(Program& program, Grounder& grounder, Meter& meter, const Request& request)
    : program_(program),
      terms_(program.terms),
      grounder_(grounder),
      meter_(meter),
      request_(request),
      bindings_(terms_, meter),
      arithmetic_(terms_, meter) {}

std::vector<Term> Assembler::select_events() {
  if (request_.task != Task::decide && request_.observed.empty()) queries_ = select("query", 1);
  for (const NamedEvent& seen : request_.observed) {
    const Term atom =
        Parser(terms_, meter_, Lexer(terms_, seen.name, seen.where.file, 0)).single_term();
    if (program_.files.back() != seen.where.file) program_.files.push_back(seen.where.file);
    queries_.push_back({atom,
                        false,
                        no_term,
                        {static_cast<std::uint32_t>(program_.files.size() - 1), seen.where.line,
                         seen.where.column}});
  }
  select_evidence();
  if (request_.task != Task::infer) {
    objective_ = program_.objective ? select(*program_.objective) : select("utility", 2);
    for (const SumDeclaration& sum : program_.constraints) constraints_.push_back(select(sum));
  }
  std::vector<Term> events;
  const auto add = [&](const Selection& selection) {
    for (const Selected& selected : selection) events.push_back(selected.atom);
  };
  add(queries_);
  add(evidence_);
  add(objective_);
  std::ranges::for_each(constraints_, add);
  return events;
}

Assembler::Selection Assembler::select(std::string_view name, std::uint32_t arity) {
  Selection selection;
  select(program_.predicate(terms_.atom(name), arity), selection);
  return selection;
}

Assembler::Selection Assembler::select(const SumDeclaration& sum) {
  Selection selection;
  for (const PredicateId element : sum.elements) select(element, selection);
  return selection;
}

/// As in `utility(d(X), -1) :- d(X)`.
bool Assembler::calls_its_event(ClauseId id) const {
  const Clause& clause = program_.clauses[id];
  const Term event = terms_.arg(clause.head, 0);
  return std::ranges::any_of(clause.body, [&](const Goal& goal) { return goal.term == event; });
}

// Each distinct answer counts once, however likely it is.
void Assembler::select(PredicateId id, Selection& out) {
  const Predicate& predicate = program_.predicates[id];
  std::unordered_set<Term> seen;
  for (const ClauseId clause : predicate.written) {
    const Place place = program_.clauses[clause].place;
    bool may_warn =
        request_.warn && terms_.text(predicate.name) == "utility" && !calls_its_event(clause);
    for (const Grounder::Solution& solution : grounder_.solve_clause(clause)) {
      meter_.tick();
      if (may_warn && solution.literal != always) {
        may_warn = false;
        request_.warn(program_.locate(place),
                      "this body is uncertain, but only selects, so the utility counts in full; "
                      "write `gain :- event, body.` and give gain the utility");
      }
      const Term answer = terms_.make(predicate.name, terms_.args(solution.term));
      if (!seen.insert(answer).second) continue;
      Selected selected{terms_.arg(answer, 0), false,
                        predicate.arity > 1 ? terms_.arg(answer, 1) : no_term, place};
      while (terms_.is(selected.atom, atoms::negation, 1) ||
             terms_.is(selected.atom, atoms::negation_word, 1)) {
        selected.atom = terms_.arg(selected.atom, 0);
        selected.negated = !selected.negated;
      }
      if (!terms_.callable(selected.atom)) {
        program_.fail(
            "CallModeError",
            "expected an atom as the event, found " +
                (is_variable(selected.atom) ? "a variable" : brief(terms_, selected.atom)) +
                "; name a predicate, starting in lower case",
            place);
      }
      out.push_back(selected);
    }
  }
}

void Assembler::select_evidence() {
  evidence_ = select("evidence", 1);
  for (Selected known : select("evidence", 2)) {
    if (known.weight != atoms::truth && known.weight != atoms::falsity) {
      program_.fail("InvalidValue",
                    is_variable(known.weight)
                        ? "the value of this evidence is a variable that the body leaves unbound; "
                          "bind it to true or false"
                        : "the value of this evidence, " + brief(terms_, known.weight) +
                              ", is neither true nor false; write one of those, or leave out "
                              "what was not observed",
                    known.place);
    }
    if (known.weight == atoms::falsity) known.negated = !known.negated;
    evidence_.push_back(known);
  }
  std::ranges::stable_sort(evidence_, {}, [](const Selected& known) {
    return std::pair(known.place.file, known.place.line);
  });
}

std::vector<Assembler::Instance> Assembler::instances(const Selected& selected, bool list_if_none) {
  std::vector<Instance> result;
  const auto add = [&](Term atom, Literal literal) {
    result.push_back({atom, selected.negated, selected.negated ? ~literal : literal});
  };
  for (const auto& [atom, literal] : grounder_.solve(selected.atom, selected.place)) {
    if (!terms_.ground(atom) && literal != always) {
      program_.fail("NonGroundQuery",
                    "the uncertain answer " + brief(terms_, atom) +
                        " still has a variable; bind it in the query or in the rule that proves it",
                    selected.place);
    }
    add(atom, literal);
  }
  if (result.empty() && (list_if_none || terms_.ground(selected.atom))) add(selected.atom, never);
  return result;
}

NamedEvent Assembler::named(const Instance& instance, Place place) {
  std::string name = instance.negated ? "\\+" : "";
  name += print(terms_, instance.atom);
  return {std::move(name), instance.event, program_.locate(place)};
}

void Assembler::add_query(Model& model, const Instance& instance, Place place) {
  if (listed_.insert(std::uint64_t{instance.atom} * 2 + (instance.negated ? 1 : 0)).second) {
    model.queries.push_back(named(instance, place));
  }
}

Model Assembler::ground_events() {
  Model model;
  if (!program_.files.empty()) model.name = program_.files[0];
  for (const Selected& query : queries_) {
    for (const Instance& instance : instances(query, true)) add_query(model, instance, query.place);
  }
  bool has_idle_evidence = false;
  for (const Selected& known : evidence_) {
    const std::vector<Instance> observed = instances(known, false);
    if (observed.empty() && !known.negated) {
      program_.fail("InconsistentEvidenceError",
                    "no instance of the evidence " + brief(terms_, known.atom) +
                        " can hold; check its arguments, of which those with a capital are "
                        "variables",
                    known.place);
    }
    for (const Instance& instance : observed) {
      model.evidence.push_back(named(instance, known.place));
      if (known.negated && instance.event == always && request_.warn &&
          !std::exchange(has_idle_evidence, true))
        request_.warn(program_.locate(known.place),
                      brief(terms_, instance.atom) +
                          " can never hold, so this evidence says nothing; check its arguments");
    }
  }
  if (request_.task == Task::infer) return model;

  model.budget = program_.budget;
  if (program_.objective) {
    model.objective = ground_sum(model, objective_, program_.objective->place);
    model.minimize = program_.objective->minimize;
  } else if (!objective_.empty()) {
    model.objective = ground_sum(model, objective_, objective_[0].place);
  } else if (!model.queries.empty()) {
    Sum sum{{}, model.queries[0].where};
    for (const NamedEvent& query : model.queries) sum.terms.push_back({query.event, 1});
    model.objective = std::move(sum);
  }
  for (std::size_t i = 0; i < constraints_.size(); ++i) {
    const SumDeclaration& declared = program_.constraints[i];
    Constraint constraint{ground_sum(model, constraints_[i], declared.place)};
    if (declared.lower != no_term)
      constraint.lower = number(declared.lower, "bound", declared.place);
    if (declared.upper != no_term)
      constraint.upper = number(declared.upper, "bound", declared.place);
    model.constraints.push_back(std::move(constraint));
  }
  return model;
}

Sum Assembler::ground_sum(Model& model, const Selection& selection, Place place) {
  Sum sum{{}, program_.locate(place)};
  for (const Selected& selected : selection) {
    for (const Instance& instance : instances(selected, false)) {
      if (instance.event.node() == always.node() && request_.warn &&
          is_misnamed_decision(instance.atom)) {
        request_.warn(
            program_.locate(selected.place),
            brief(terms_, instance.atom) +
                " is no decision of the program, so it is always false; check its arguments");
      }
      // The weight may use variables that only the event binds.
      bindings_.reset(
          std::max(terms_.variable_count(selected.atom), terms_.variable_count(selected.weight)));
      bindings_.unify_arguments(selected.atom, instance.atom);
      const double weight = number(bindings_.normal(selected.weight), "weight", selected.place);
      sum.terms.push_back({instance.event, weight});
      if (request_.task == Task::solve && grounder_.output().decision(instance.atom) == none) {
        add_query(model, instance, selected.place);
      }
    }
  }
  return sum;
}

bool Assembler::is_misnamed_decision(Term atom) {
  const std::vector<ClauseId>& clauses = program_.predicates[program_.predicate_of(atom)].written;
  const auto decides = [&](ClauseId id) {
    const auto choice = program_.clauses[id].choice;
    return choice != none && program_.choices[choice].labels == no_term;
  };
  return !clauses.empty() && grounder_.output().decision(atom) == none &&
         std::ranges::all_of(clauses, decides);
}

double Assembler::number(Term expression, std::string_view role, Place place) {
  std::string problem = "it has a variable with no value";
  if (terms_.ground(expression)) {
    try {
      const long double wide = arithmetic_.real(arithmetic_.evaluate(expression, bindings_));
      const auto value = static_cast<double>(wide);
      if (wide == 0 || std::isnormal(value)) return value;
      problem = std::isfinite(value)
                    ? "it is below 1e-308, where only a label may lie; scale the sum"
                    : "it is not finite";
    } catch (const Fault& fault) {
      problem = fault.what();
    }
  }
  program_.fail("InvalidValue",
                "the " + std::string(role) + " " + brief(terms_, expression) +
                    " must be a finite number, but " + problem,
                place);
}

std::vector<NodeId> Assembler::ground_decisions() {
  std::vector<NodeId> kept;
  kept.reserve(request_.named_decisions.size());
  for (const NamedEvent& each : request_.named_decisions) kept.push_back(named_decision(each));
  if (request_.task == Task::solve) ground_declared_decisions(!request_.every_decision);
  for (const Output::Disjunction& disjunction : grounder_.output().disjunctions) {
    if (request_.task == Task::solve)
      kept.insert(kept.end(), disjunction.decisions.begin(), disjunction.decisions.end());
  }
  if (request_.every_decision) {
    const std::vector<NodeId>& all = grounder_.output().formula.decisions();
    kept.insert(kept.end(), all.begin(), all.end());
  }
  return kept;
}

NodeId Assembler::named_decision(const NamedEvent& each) {
  const auto reject = [&](const std::string& reason) {
    return input_error("UnknownDecision",
                       each.name.substr(0, 200) + " is not a decision of the program: " + reason,
                       each.where);
  };
  Term atom = no_term;
  try {
    const std::string name = composed(each.name);
    atom = Parser(terms_, meter_, Lexer(terms_, name, each.where.file, 0)).single_term();
  } catch (const LimitReached&) {
    throw;
  } catch (const Error& error) {
    throw reject(error.message());
  }
  if (!terms_.callable(atom) || !terms_.ground(atom)) {
    throw reject("write one atom, without variables");
  }
  for (const ClauseId id : program_.predicates[program_.predicate_of(atom)].written) {
    const Clause& clause = program_.clauses[id];
    if (clause.choice == none || program_.choices[clause.choice].labels != no_term) continue;
    grounder_.solve(atom, clause.place);
    const NodeId node = grounder_.output().decision(atom);
    if (node != none) return node;
    throw reject("no `?::` clause gives it; check its arguments and their quotes");
  }
  throw reject("its predicate has no `?::` clause; check its name and number of arguments");
}

// A disjunction takes one of its heads, and so a part of the budget, even if nothing depends on it.
void Assembler::ground_declared_decisions(bool disjunctions_only) {
  const auto count = static_cast<ClauseId>(program_.clauses.size());
  for (ClauseId id = 0; id < count; ++id) {
    const Clause& clause = program_.clauses[id];
    if (clause.choice == none || program_.choices[clause.choice].labels != no_term) continue;
    if (disjunctions_only && terms_.arity(program_.choices[clause.choice].heads) < 2) continue;
    try {
      if (clause.body.empty() && terms_.ground(clause.head)) {
        grounder_.solve(clause.head, clause.place);
      } else {
        grounder_.solve_clause(id);
      }
    } catch (const Error& error) {
      // A declaration such as `?::d(_)` has no list of instances.
      if (error.cause() != Error::Cause::input) throw;
      if (error.kind() == grounding_limit) return;
    }
  }
}

void Assembler::add_disjunctions(Model& model) {
  for (const Output::Disjunction& disjunction : grounder_.output().disjunctions) {
    Constraint constraint{{{}, program_.locate(disjunction.place)}, 1, 1, true};
    for (const NodeId node : disjunction.decisions)
      constraint.sum.terms.push_back({Literal(node), 1});
    model.constraints.push_back(std::move(constraint));
  }
}

}  // namespace oddsmith::logic
