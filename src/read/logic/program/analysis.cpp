#include <algorithm>
#include <numeric>
#include <span>

#include "read/logic/program/analysis.hpp"
#include "support/strong_components.hpp"

namespace oddsmith::logic {
namespace {

using Control = Builtin::Control;
using Mode = Builtin::Mode;

constexpr std::size_t longest_run = 31;

/// Whether each argument is a variable or ground, so that no call builds a new term.
bool flat(const Terms& terms, Term atom) {
  for (std::uint32_t i = 0; i < terms.arity(atom); ++i) {
    if (!is_variable(terms.arg(atom, i)) && !terms.ground(terms.arg(atom, i))) return false;
  }
  return true;
}

/// Follows a body from left to right, with nothing bound but the variables of `given`.
class BodyWalk {
 public:
  BodyWalk(const Program& program, const Clause& clause, Term given = atoms::nil)
      : program_(program), terms_(program.terms), state_(clause.variables, State::unseen) {
    raise(clause.head, State::seen);
    raise(given, State::generated);
    for (std::size_t i = 0; i < clause.body.size(); ++i) {
      // The grounder runs the relations of a movable run before what needs their bindings.
      for (std::size_t j = i; j < i + clause.body[i].movable; ++j) {
        if (callee(clause.body[j]).relation) raise(clause.body[j].term, State::generated);
      }
      visit(clause.body[i]);
    }
    traits.relation = traits.relation && traits.pure && all(clause.head, State::generated);
    traits.datalog = traits.datalog && flat(terms_, clause.head);
    traits.grounds = clause.choice != none || all(clause.head, State::ground);
  }

  ClauseTraits traits;

 private:
  /// `ground` holds in every call that gets this far; `generated` needs no help from the caller.
  enum class State : std::uint8_t { unseen, seen, ground, generated };

  [[nodiscard]] const Predicate& callee(const Goal& goal) const {
    return program_.predicates[goal.predicate];
  }

  void raise(Term term, State state) {
    terms_.each_variable(term, [&](std::uint32_t v) { state_[v] = std::max(state_[v], state); });
  }

  /// Whether every variable has reached `state` or, if `or_new`, first appears here.
  [[nodiscard]] bool all(Term term, State state, bool or_new = false) const {
    bool result = true;
    terms_.each_variable(term, [&](std::uint32_t v) {
      result = result && (state_[v] >= state || (or_new && state_[v] == State::unseen));
    });
    return result;
  }

  void visit(const Goal& goal) {
    const Predicate& predicate = callee(goal);
    const Builtin* builtin = predicate.builtin;
    if (goal.negated || !predicate.datalog) traits.datalog = false;
    if (builtin != nullptr) {
      visit_builtin(*builtin, goal.term);
    } else if (goal.negated || !predicate.pure) {
      sensitive(goal.term);
    } else if (predicate.relation ||
               (predicate.source != none &&
                all(terms_.arg(goal.term, predicate.source), State::generated))) {
      raise(goal.term, State::generated);
    } else if (!all(goal.term, State::generated) && !predicate.datalog) {
      traits.relation = false;
    }
    raise(goal.term, predicate.grounds && !goal.negated ? State::ground : State::seen);
  }

  /// Such a goal is harmless if the caller cannot change what it is called with.
  void sensitive(Term goal) {
    if (!all(goal, State::ground, true)) traits.pure = false;
    if (!all(goal, State::generated, true)) traits.relation = false;
  }

  void visit_builtin(const Builtin& builtin, Term goal) {
    if (builtin.mode == Mode::sensitive) return sensitive(goal);
    if (builtin.name == "=") {
      for (const State state : {State::ground, State::generated}) {
        if (all(terms_.arg(goal, 0), state) || all(terms_.arg(goal, 1), state)) raise(goal, state);
      }
      return;
    }
    bool supplied = true;
    for (std::uint32_t i = 0; i < std::min(terms_.arity(goal), 32U); ++i) {
      if ((builtin.inputs >> i & 1U) != 0) supplied &= all(terms_.arg(goal, i), State::generated);
    }
    if (supplied) raise(goal, State::generated);
    if (builtin.mode == Mode::demanding) raise(goal, State::ground);
    traits.relation = traits.relation && supplied;
  }

  const Program& program_;
  const Terms& terms_;
  std::vector<State> state_;
};

class Analysis {
 public:
  Analysis(Program& program, bool plan_bodies) : program_(program), plan_bodies_(plan_bodies) {}

  void run() {
    build_graph();
    const std::vector<std::uint32_t> component = strong_components(graph_);
    std::vector<PredicateId> order(component.size());
    std::iota(order.begin(), order.end(), 0);
    for (const PredicateId id : order) program_.predicates[id].component = component[id];
    std::ranges::sort(order, {}, [&](PredicateId id) { return component[id]; });
    for (auto first = order.begin(); first != order.end();) {
      const auto last = std::find_if(
          first, order.end(), [&](PredicateId id) { return component[id] != component[*first]; });
      classify_uncertainty({first, last});
      classify_modes({first, last});
      first = last;
    }
    mark_inspected();
  }

 private:
  void build_graph() {
    const Terms& terms = program_.terms;
    for (const Predicate& predicate : program_.predicates) {
      for (const ClauseId id : predicate.clauses()) {
        for (const Goal& goal : program_.clauses[id].body) {
          graph_.targets.push_back(goal.predicate);
          const Builtin* builtin = program_.predicates[goal.predicate].builtin;
          if (builtin == nullptr) continue;
          if (builtin->control == Control::findall || builtin->control == Control::all) {
            graph_.targets.push_back(program_.predicate_of(terms.arg(goal.term, 1)));
          }
        }
      }
      graph_.end_vertex();
    }
  }

  void mark_inspected() {
    std::vector<PredicateId> pending;
    for (PredicateId id = 0; id < program_.predicates.size(); ++id) {
      program_.predicates[id].inspected = false;
      if (!program_.predicates[id].pure) pending.push_back(id);
    }
    while (!pending.empty()) {
      const PredicateId id = pending.back();
      pending.pop_back();
      for (std::uint32_t arc = graph_.first[id]; arc < graph_.first[id + 1]; ++arc) {
        Predicate& callee = program_.predicates[graph_.targets[arc]];
        if (callee.builtin != nullptr && (callee.builtin->control == Control::call ||
                                          callee.builtin->control == Control::subquery)) {
          for (Predicate& each : program_.predicates) each.inspected = true;
          return;
        }
        if (!std::exchange(callee.inspected, true)) pending.push_back(graph_.targets[arc]);
      }
    }
  }

  void classify_uncertainty(std::span<const PredicateId> members) {
    const std::uint32_t component = program_.predicates[members[0]].component;
    bool cyclic = false;
    bool uncertain = false;
    bool recursive = false;
    for (const PredicateId id : members) {
      Predicate& predicate = program_.predicates[id];
      // What a variable goal calls is unknown.
      if (predicate.builtin != nullptr && predicate.builtin->control == Control::call) {
        uncertain = recursive = true;
      }
      predicate.facts = predicate.builtin == nullptr;
      for (const ClauseId clause_id : predicate.clauses()) {
        const Clause& clause = program_.clauses[clause_id];
        uncertain = uncertain || clause.choice != none;
        predicate.facts = predicate.facts && clause.choice == none && clause.body.empty() &&
                          program_.terms.ground(clause.head);
      }
      for (std::uint32_t arc = graph_.first[id]; arc < graph_.first[id + 1]; ++arc) {
        const Predicate& callee = program_.predicates[graph_.targets[arc]];
        const bool inside = callee.component == component;
        cyclic = cyclic || inside;
        uncertain = uncertain || (!inside && callee.uncertain);
        recursive = recursive || (!inside && callee.recursive);
      }
    }
    for (const PredicateId id : members) {
      Predicate& predicate = program_.predicates[id];
      predicate.cyclic = cyclic;
      predicate.uncertain = uncertain;
      predicate.recursive = recursive || (cyclic && uncertain);
    }
  }

  /// Assumes the best of a component, and weakens that until its clauses bear it out.
  void classify_modes(std::span<const PredicateId> members) {
    const Predicate& first = program_.predicates[members[0]];
    if (first.builtin != nullptr) return;
    ClauseTraits assumed;
    for (bool settled = false; !settled;) {
      for (const PredicateId id : members) {
        Predicate& predicate = program_.predicates[id];
        predicate.source = none;
        predicate.pure = assumed.pure;
        predicate.grounds = assumed.grounds;
        predicate.relation = assumed.relation;
        predicate.datalog = assumed.relation || (assumed.datalog && !first.cyclic);
      }
      if (first.facts) return;
      ClauseTraits found = assumed;
      for (const PredicateId id : members) {
        for (const ClauseId clause : program_.predicates[id].clauses()) {
          weaken(found, program_.predicates[id], program_.clauses[clause]);
        }
      }
      settled = found == assumed;
      assumed = found;
    }
    if (members.size() == 1 && first.pure && !first.datalog) find_source(members[0]);
  }

  void weaken(ClauseTraits& found, const Predicate& owner, Clause& clause) const {
    if (plan_bodies_) plan_body(program_, clause);
    const ClauseTraits traits = traits_of(program_, clause);
    found.pure = found.pure && traits.pure;
    found.grounds = found.grounds && traits.grounds;
    found.datalog = found.datalog && traits.datalog;
    found.relation = found.relation && traits.relation && !may_grow(owner, clause);
  }

  /// Whether a recursion through this clause could make new terms for ever.
  [[nodiscard]] bool may_grow(const Predicate& owner, const Clause& clause) const {
    if (!owner.cyclic) return false;
    bool recurs = false;
    bool builds = !flat(program_.terms, clause.head);
    for (const Goal& goal : clause.body) {
      const Predicate& callee = program_.predicates[goal.predicate];
      recurs = recurs || callee.component == owner.component;
      builds = builds || !flat(program_.terms, goal.term) ||
               (callee.builtin != nullptr && callee.builtin->inputs != ~0U);
    }
    return recurs && builds;
  }

  /// Finds an argument that, once ground, makes the predicate a relation, as the list of `member`
  /// does: every recursive call must take a proper part of it.
  void find_source(PredicateId id) {
    const Terms& terms = program_.terms;
    Predicate& predicate = program_.predicates[id];
    const auto consumes = [&](ClauseId clause_id) {
      const Clause& clause = program_.clauses[clause_id];
      const Term whole = terms.arg(clause.head, predicate.source);
      for (const Goal& goal : clause.body) {
        if (goal.predicate != id) continue;
        const Term part = terms.arg(goal.term, predicate.source);
        if (std::ranges::count(terms.args(whole), part) == 0) return false;
      }
      return BodyWalk(program_, clause, whole).traits.relation;
    };
    for (predicate.source = 0; predicate.source < std::min(predicate.arity, 8U);
         ++predicate.source) {
      if (std::ranges::all_of(predicate.clauses(), consumes)) return;
    }
    predicate.source = none;
  }

  Program& program_;
  bool plan_bodies_;
  Digraph graph_;
};

}  // namespace

void plan_body(const Program& program, Clause& clause) {
  std::size_t start = 0;
  for (std::size_t i = 0; i < clause.body.size(); ++i) {
    Goal& goal = clause.body[i];
    goal.movable = 0;
    if (goal.negated || goal.predicate == none || !program.predicates[goal.predicate].datalog) {
      start = i + 1;
      continue;
    }
    if (i - start == longest_run) start = i;
    ++clause.body[start].movable;
  }
}

ClauseTraits traits_of(const Program& program, const Clause& clause) {
  if (clause.variables == 0 && clause.body.empty()) return {};
  return BodyWalk(program, clause).traits;
}

void analyse(Program& program, bool plan_bodies) { Analysis(program, plan_bodies).run(); }

std::vector<std::uint32_t> strong_components(const Digraph& graph) {
  const auto size = static_cast<std::uint32_t>(graph.first.size() - 1);
  StrongComponents components(size, [&graph](std::uint32_t vertex) {
    return [&graph, arc = graph.first[vertex], end = graph.first[vertex + 1]]() mutable {
      return arc < end ? std::optional(graph.targets[arc++]) : std::nullopt;
    };
  });
  std::vector<std::uint32_t> numbers(size);
  std::uint32_t count = 0;
  for (std::uint32_t root = 0; root < size; ++root) {
    components.explore(root, [&](std::span<const std::uint32_t> members, bool /*cyclic*/) {
      for (const std::uint32_t member : members) numbers[member] = count;
      ++count;
    });
  }
  return numbers;
}

}  // namespace oddsmith::logic
