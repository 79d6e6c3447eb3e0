#include "read/logic/rewrite/closure.hpp"

#include <algorithm>

#include "read/logic/program/analysis.hpp"

namespace oddsmith::logic {
namespace {

class Recogniser {
 public:
  Recogniser(Program& program, RuleAlgebra& algebra, PredicateId id)
      : program_(program),
        terms_(program.terms),
        algebra_(algebra),
        id_(id),
        predicate_(program.predicates[id]) {}

  std::optional<Closure> run() {
    if (!predicate_.cyclic || predicate_.arity < 2 || !sort_rules()) return std::nullopt;
    if (doubled_ && recursive_.empty()) add_linear_steps();
    if (!doubled_) {
      if (auto closure = take_apart()) return closure;
      if (!drop_distinctness_tests()) return std::nullopt;
    }
    // Both simplifications hold only for the transitive closure of one relation.
    std::optional<Closure> closure = take_apart();
    if (!closure || !closure->transitive) return std::nullopt;
    closure->simplified = exits_;
    closure->simplified->insert(closure->simplified->end(), recursive_.begin(), recursive_.end());
    return closure;
  }

 private:
  [[nodiscard]] bool in_recursion(PredicateId other) const {
    return program_.predicates[other].component == predicate_.component;
  }

  [[nodiscard]] std::size_t recursive_goal(const Clause& rule) const {
    return std::ranges::find(rule.body, id_, &Goal::predicate) - rule.body.begin();
  }

  /// Unfolds the helpers inside the recursion, and sorts the rules by how often they recur.
  bool sort_rules() {
    std::optional<Rules> rules = algebra_.rules_of(predicate_.clauses());
    if (!rules) return false;
    rules = algebra_.unfold(std::move(*rules), [&](PredicateId other) -> std::optional<Rules> {
      if (other == id_ || !in_recursion(other)) return std::nullopt;
      return algebra_.rules_of(program_.predicates[other].clauses());
    });
    if (!rules) return false;
    for (Clause& rule : *rules) {
      std::size_t calls = 0;
      for (const Goal& goal : rule.body) {
        const Builtin* builtin = program_.predicates[goal.predicate].builtin;
        if (builtin != nullptr && builtin->control != Builtin::Control::simple) return false;
        if (!in_recursion(goal.predicate)) continue;
        if (goal.negated || goal.predicate != id_) return false;
        ++calls;
      }
      if (calls < 2) {
        (calls == 0 ? exits_ : recursive_).push_back(std::move(rule));
      } else if (predicate_.arity == 2 && algebra_.shape(rule) == algebra_.shape(doubling())) {
        doubled_ = true;
      } else {
        return false;
      }
    }
    return !exits_.empty();
  }

  /// p(X, Y) :- p(X, Z), p(Z, Y).
  Clause doubling() {
    const Place place = exits_.empty() ? Place{} : exits_[0].place;
    const auto call = [&](std::uint32_t from, std::uint32_t to) {
      return algebra_.goal(id_, std::vector{variable(from), variable(to)}, place);
    };
    return algebra_.rule(call(0, 1).term, {call(0, 2), call(2, 1)}, place);
  }

  void add_linear_steps() { algebra_.resolve(doubling(), 0, exits_, recursive_); }

  /// Removes `Y \== Z` from `p(X, Y) :- e(X, Z), Y \== Z, p(Z, Y)`. Where Y is Z, the base rule
  /// already gives the head. Returns whether there was such a test.
  bool drop_distinctness_tests() {
    if (predicate_.arity != 2) return false;
    bool dropped = false;
    for (Clause& rule : recursive_) {
      const std::size_t at = recursive_goal(rule);
      const std::vector<Term> ends = terms_.args(rule.body[at].term);
      for (std::size_t i = rule.body.size(); i-- > 0;) {
        const Term test = rule.body[i].term;
        // Before the call, `\=` would fail on an unbound argument.
        if (!terms_.is(test, "\\==", 2) && !(terms_.is(test, "\\=", 2) && i > at)) continue;
        if (!std::ranges::is_permutation(terms_.args(test), ends)) continue;
        rule.body.erase(rule.body.begin() + i);
        dropped = true;
      }
      rule = algebra_.rule(rule.head, std::move(rule.body), rule.place);
    }
    return dropped;
  }

  [[nodiscard]] bool rides(const Clause& rule, std::uint32_t position) const {
    const Term rider = terms_.arg(rule.head, position);
    if (!is_variable(rider) ||
        terms_.arg(rule.body[recursive_goal(rule)].term, position) != rider) {
      return false;
    }
    int uses = 0;
    const auto count = [&](std::uint32_t number) { uses += variable(number) == rider ? 1 : 0; };
    terms_.each_variable(rule.head, count);
    for (const Goal& goal : rule.body) terms_.each_variable(goal.term, count);
    return uses == 2;
  }

  std::optional<Closure> take_apart() {
    Closure closure{id_, {}, {}, {}, {}, false, false, std::nullopt};
    for (std::uint32_t i = 0; i < predicate_.arity; ++i) {
      const bool rider =
          std::ranges::all_of(recursive_, [&](const Clause& r) { return rides(r, i); });
      (rider ? closure.riders : closure.movers).push_back(i);
    }
    if (closure.riders.empty() || closure.movers.empty()) return std::nullopt;
    const auto head = [&](Term first, const auto& its_side, Term second, const auto& other_side) {
      return algebra_.tuple(
          joined(algebra_.pick(first, its_side), algebra_.pick(second, other_side)));
    };

    for (const Clause& rule : recursive_) {
      const std::size_t at = recursive_goal(rule);
      std::vector<Goal> body = rule.body;
      body.erase(body.begin() + at);
      closure.step.push_back(algebra_.rule(
          head(rule.head, closure.movers, rule.body[at].term, closure.movers), body, rule.place));
      if (!traits_of(program_, closure.step.back()).relation) return std::nullopt;
    }
    Rules turned;
    for (const Clause& rule : exits_) {
      const Term forward = head(rule.head, closure.riders, rule.head, closure.movers);
      const Term backward = head(rule.head, closure.movers, rule.head, closure.riders);
      closure.base.push_back(algebra_.rule(forward, rule.body, rule.place));
      turned.push_back(algebra_.rule(backward, rule.body, rule.place));
      if (traits_of(program_, closure.base.back()).relation) continue;
      const bool same_sides = forward == backward && closure.riders.size() == closure.movers.size();
      if (!rule.body.empty() || !same_sides) return std::nullopt;
      closure.reflexive = true;
    }
    closure.transitive =
        closure.riders.size() == closure.movers.size() && same_relation(turned, closure.step);
    if (closure.reflexive) drop_implied_bases(closure, turned);
    return closure;
  }

  /// Beside `p(X, X)`, a base rule that is also a step says nothing new.
  void drop_implied_bases(Closure& closure, const Rules& turned) {
    const auto is_identity = [&](const Clause& rule) {
      return rule.body.empty() && terms_.arity(rule.head) == 2 &&
             is_variable(terms_.arg(rule.head, 0));
    };
    if (std::ranges::none_of(closure.base, is_identity)) return;
    const std::vector<Term> steps = algebra_.shapes(closure.step);
    for (std::size_t i = turned.size(); i-- > 0;) {
      if (std::ranges::binary_search(steps, algebra_.shape(turned[i]))) {
        closure.base.erase(closure.base.begin() + i);
      }
    }
  }

  bool same_relation(const Rules& first, const Rules& second) {
    if (algebra_.shapes(first) == algebra_.shapes(second)) return true;
    const auto helper = [&](PredicateId other) -> std::optional<Rules> {
      const Predicate& callee = program_.predicates[other];
      if (callee.cyclic || callee.facts || !callee.relation) return std::nullopt;
      return algebra_.rules_of(callee.clauses());
    };
    const std::optional<Rules> flat_first = algebra_.unfold(first, helper);
    const std::optional<Rules> flat_second = algebra_.unfold(second, helper);
    return flat_first && flat_second &&
           algebra_.shapes(*flat_first) == algebra_.shapes(*flat_second);
  }

  Program& program_;
  Terms& terms_;
  RuleAlgebra& algebra_;
  PredicateId id_;
  const Predicate& predicate_;
  Rules exits_;
  Rules recursive_;
  bool doubled_ = false;
};

}  // namespace

std::optional<Closure> as_closure(Program& program, RuleAlgebra& algebra, PredicateId predicate) {
  return Recogniser(program, algebra, predicate).run();
}

}  // namespace oddsmith::logic
