#include "read/logic/rewrite/rewriter.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "read/logic/program/analysis.hpp"

namespace oddsmith::logic {

const Closure* ClosureRewriter::closure_of(const Goal& goal) const {
  if (goal.predicate >= closure_number_.size() || closure_number_[goal.predicate] == none) {
    return nullptr;
  }
  return &closures_[closure_number_[goal.predicate]];
}

// Counts those through helpers too.
std::size_t ClosureRewriter::closure_calls(const Clause& rule) const {
  return std::ranges::count_if(rule.body, [&](const Goal& goal) {
    return !goal.negated && (closure_of(goal) != nullptr ||
                             (goal.predicate < helpers_.size() && helpers_[goal.predicate]));
  });
}

void ClosureRewriter::rewrite_consumers() {
  const auto count = static_cast<PredicateId>(program_.predicates.size());
  closure_number_.assign(count, none);
  bool simplified = false;
  for (PredicateId id = 0; id < count; ++id) {
    std::optional<Closure> closure = as_closure(program_, algebra_, id);
    if (!closure) continue;
    if (closure->simplified) {
      program_.predicates[id].rewritten = algebra_.install(*closure->simplified);
      simplified = true;
    }
    closure_number_[id] = static_cast<std::uint32_t>(closures_.size());
    closures_.push_back(std::move(*closure));
  }
  if (closures_.empty()) return;
  if (simplified) analyse(program_, true);

  helpers_.resize(count);
  open_.resize(count);
  std::vector<PredicateId> callees_first(count);
  std::iota(callees_first.begin(), callees_first.end(), 0);
  std::ranges::sort(callees_first, {},
                    [&](PredicateId id) { return program_.predicates[id].component; });
  for (const PredicateId id : callees_first) {
    if (closure_number_[id] == none && !program_.predicates[id].facts) rewrite_consumer(id);
  }
  if (!walks_.empty()) analyse(program_, true);
}

void ClosureRewriter::rewrite_consumer(PredicateId id) {
  const Predicate& predicate = program_.predicates[id];
  std::vector<ClauseId> untouched;
  Rules rules;
  for (const ClauseId clause_id : predicate.clauses()) {
    const Clause& clause = program_.clauses[clause_id];
    const auto inside = [&](const Goal& goal) {
      return closure_of(goal) != nullptr &&
             program_.predicates[goal.predicate].component == predicate.component;
    };
    const bool eligible = clause.choice == none && closure_calls(clause) != 0 &&
                          clause.body.size() <= RuleAlgebra::max_goals &&
                          std::ranges::none_of(clause.body, inside) &&
                          traits_of(program_, clause).pure;
    if (eligible) {
      rules.push_back(clause);
    } else {
      untouched.push_back(clause_id);
    }
  }
  if (rules.empty()) return;
  if (!predicate.cyclic && predicate.pure) helpers_[id] = algebra_.rules_of(predicate.clauses());

  // Helpers that could be rewritten alone are unfolded only if that merges their walks.
  const auto unfolded = [&](bool all) {
    return algebra_.unfold(rules, [&](PredicateId callee) -> std::optional<Rules> {
      if (callee >= helpers_.size() || !(all || open_[callee])) return std::nullopt;
      return helpers_[callee];
    });
  };
  const auto single = [&](const Clause& rule) { return closure_calls(rule) <= 1; };
  std::optional<Rules> result = rules.size() > 1 ? unfolded(true) : std::nullopt;
  if (!result || !std::ranges::all_of(*result, single) || count_groups(*result) >= rules.size()) {
    result = unfolded(false);
  }
  if (!result) result = std::move(rules);

  bool changed = false;
  while ((!changed || result->size() <= RuleAlgebra::max_rules) && apply(*result)) changed = true;
  open_[id] = std::ranges::any_of(*result, [&](const Clause& rule) {
    return std::ranges::any_of(rule.body, [&](const Goal& goal) { return closure_of(goal); });
  });
  if (!changed) return;
  for (const ClauseId added : algebra_.install(std::move(*result))) untouched.push_back(added);
  program_.predicates[id].rewritten = std::move(untouched);
}

std::optional<ClosureRewriter::Use> ClosureRewriter::find_use(const Clause& rule) {
  for (std::size_t at = 0; at < rule.body.size(); ++at) {
    const Closure* closure = closure_of(rule.body[at]);
    // A call between two constants is left for `turn_closures`, which sees all such calls.
    if (closure == nullptr || rule.body[at].negated || terms_.ground(rule.body[at].term)) continue;
    std::optional<Use> by_movers = split(rule, at, *closure, Side::movers);
    if (by_movers && !terms_.ground(by_movers->selector.head)) return by_movers;
    std::optional<Use> by_riders = split(rule, at, *closure, Side::riders);
    if (by_riders) return by_riders;
    if (by_movers) return by_movers;
  }
  return std::nullopt;
}

std::optional<ClosureRewriter::Use> ClosureRewriter::split(const Clause& rule, std::size_t at,
                                                           const Closure& closure, Side side) {
  const Goal& call = rule.body[at];
  const bool riders = side == Side::riders;
  const Term selected =
      algebra_.tuple(algebra_.pick(call.term, riders ? closure.riders : closure.movers));
  const Term kept =
      algebra_.tuple(algebra_.pick(call.term, riders ? closure.movers : closure.riders));

  // The selector is every goal that a chain of shared variables ties to the selected side.
  std::vector<bool> tied(rule.variables);
  const auto tie = [&](Term term) {
    terms_.each_variable(term, [&](std::uint32_t number) { tied[number] = true; });
  };
  const auto touches = [&](Term term) {
    bool result = false;
    terms_.each_variable(term, [&](std::uint32_t number) { result = result || tied[number]; });
    return result;
  };
  tie(selected);
  std::vector<bool> selects(rule.body.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      if (i == at || selects[i] || !touches(rule.body[i].term)) continue;
      tie(rule.body[i].term);
      selects[i] = grew = true;
    }
  }
  if (touches(rule.head) || touches(kept)) return std::nullopt;

  std::vector<Goal> selector;
  std::vector<Goal> rest;
  std::size_t position = 0;
  for (std::size_t i = 0; i < rule.body.size(); ++i) {
    if (i == at) position = rest.size();
    (selects[i] ? selector : rest).push_back(rule.body[i]);
  }
  rest[position].term = kept;
  Use use{&closure,
          side,
          algebra_.rule(selected, std::move(selector), rule.place),
          algebra_.rule(rule.head, std::move(rest), rule.place),
          position,
          no_term};
  // A walk calls its selectors with known values, except from a base that binds nothing.
  if (closure.reflexive && !traits_of(program_, use.selector).relation) return std::nullopt;
  use.key = terms_.make(atoms::tuple, {algebra_.shape(use.rest), terms_.integer(closure.predicate),
                                       riders ? atoms::truth : atoms::falsity});
  return use;
}

std::size_t ClosureRewriter::count_groups(const Rules& rules) {
  std::vector<Term> keys;
  for (const Clause& rule : rules) {
    const std::optional<Use> use = find_use(rule);
    if (use && std::ranges::count(keys, use->key) == 0) keys.push_back(use->key);
  }
  return keys.size();
}

// Replaces one call to a closure in each rule that allows it. Returns whether there was one.
bool ClosureRewriter::apply(Rules& rules) {
  Rules result;
  std::vector<Use> uses;
  for (Clause& rule : rules) {
    if (std::optional<Use> use = find_use(rule)) {
      uses.push_back(std::move(*use));
    } else {
      result.push_back(std::move(rule));
    }
  }
  std::ranges::stable_sort(uses, {}, &Use::key);
  for (auto first = uses.begin(); first != uses.end();) {
    Rules selectors;
    auto last = first;
    for (; last != uses.end() && last->key == first->key; ++last)
      selectors.push_back(last->selector);
    algebra_.resolve(first->rest, first->at, walk(*first->closure, first->side, selectors), result);
    first = last;
  }
  rules = std::move(result);
  return !uses.empty();
}

const Rules& ClosureRewriter::walk(const Closure& closure, Side side, const Rules& selectors) {
  std::vector<Term> shapes = algebra_.shapes(selectors);
  for (const Walk& known : walks_) {
    if (known.closure == &closure && known.side == side && known.selectors == shapes) {
      return known.kept;
    }
  }
  walks_.push_back({&closure, side, std::move(shapes),
                    add_reach(program_, algebra_, closure, side, selectors, 0)});
  return walks_.back().kept;
}

void ClosureRewriter::turn_closures(std::span<const Term> events) {
  if (closures_.empty()) return;
  // Collects the calls that the events lead to, other than those inside a closure.
  std::vector<std::vector<Term>> calls(closures_.size());
  std::vector<bool> visited;
  std::vector<Goal> pending;
  for (const Term event : events) pending.push_back({event, program_.predicate_of(event), {}});
  visited.resize(program_.predicates.size());
  while (!pending.empty()) {
    const Goal goal = pending.back();
    pending.pop_back();
    if (closure_of(goal) != nullptr) {
      calls[closure_number_[goal.predicate]].push_back(goal.term);
    } else if (!visited[goal.predicate]) {
      visited[goal.predicate] = true;
      for (const ClauseId id : program_.predicates[goal.predicate].clauses()) {
        const std::vector<Goal>& body = program_.clauses[id].body;
        pending.insert(pending.end(), body.begin(), body.end());
      }
    }
  }
  for (std::size_t i = 0; i < closures_.size(); ++i) {
    if (!calls[i].empty()) turn(closures_[i], calls[i]);
  }
}

void ClosureRewriter::turn(const Closure& closure, std::span<const Term> calls) {
  constexpr std::size_t unknown = std::numeric_limits<std::size_t>::max();
  const auto distinct = [&](const std::vector<std::uint32_t>& positions) {
    std::vector<Term> values;
    for (const Term call : calls) {
      values.push_back(algebra_.tuple(algebra_.pick(call, positions)));
      if (!terms_.ground(values.back())) return unknown;
    }
    std::ranges::sort(values);
    return static_cast<std::size_t>(std::unique(values.begin(), values.end()) - values.begin());
  };
  const std::size_t rider_values = distinct(closure.riders);
  const bool riders = rider_values <= distinct(closure.movers);
  if (riders && (rider_values == unknown || !closure.transitive)) return;

  const std::vector<std::uint32_t>& fixed = riders ? closure.riders : closure.movers;
  const std::vector<std::uint32_t>& other = riders ? closure.movers : closure.riders;
  Predicate& predicate = program_.predicates[closure.predicate];
  std::vector<Term> arguments(predicate.arity);
  for (std::uint32_t i = 0; i < predicate.arity; ++i) arguments[i] = variable(i);
  const Term head = terms_.make(predicate.name, arguments);
  const Place place = closure.base[0].place;
  const std::vector<Term> carried = algebra_.pick(head, fixed);
  const Rules itself = {algebra_.rule(algebra_.tuple(joined(carried, carried)), {}, place)};
  const Rules kept = add_reach(program_, algebra_, closure, riders ? Side::riders : Side::movers,
                               itself, static_cast<std::uint32_t>(carried.size()));
  const Goal slot{algebra_.tuple(joined(carried, algebra_.pick(head, other))), none, place};
  Rules rules;
  algebra_.resolve(algebra_.rule(head, {slot}, place), 0, kept, rules);
  predicate.rewritten = algebra_.install(std::move(rules));
}

}  // namespace oddsmith::logic
