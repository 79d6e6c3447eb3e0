#include "read/logic/rewrite/closure.hpp"

namespace oddsmith::logic {

Rules add_reach(Program& program, RuleAlgebra& algebra, const Closure& closure, Side side,
                const Rules& selectors, std::uint32_t carried) {
  std::uint32_t used = 0;
  const auto fresh = [&](std::size_t count) {
    std::vector<Term> variables(count);
    for (Term& each : variables) each = variable(used++);
    return variables;
  };
  const std::vector<Term> carry = fresh(carried);
  const std::vector<Term> rider = fresh(closure.riders.size());
  const std::vector<Term> from = fresh(closure.movers.size());
  const std::vector<Term> to = fresh(closure.movers.size());

  const PredicateId id = program.hidden_predicate("reach", carried + from.size());
  const Place place = closure.step[0].place;
  const auto reach = [&](const std::vector<Term>& at) {
    return algebra.goal(id, joined(carry, at), place);
  };
  // A goal that is only there to be resolved away.
  const auto slot = [&](const std::vector<Term>& first, const std::vector<Term>& second) {
    return Goal{algebra.tuple(joined(first, second)), none, place};
  };
  const auto add = [&](Term head, std::vector<Goal> body, const Rules& first_goal, Rules& out) {
    algebra.resolve(algebra.rule(head, std::move(body), place), 0, first_goal, out);
  };
  const auto kept = [&](const std::vector<Term>& at) { return algebra.tuple(joined(carry, at)); };

  // Wherever it can, each rule calls `reach` last, with its position known.
  Rules walk;
  Rules result;
  if (side == Side::movers) {
    add(reach(from).term, {slot(carry, from)}, selectors, walk);
    add(reach(to).term, {slot(from, to), reach(from)}, closure.step, walk);
    add(kept(rider), {slot(rider, to), reach(to)}, closure.base, result);
  } else if (closure.transitive) {
    add(reach(to).term, {slot(carry, to)}, selectors, walk);
    add(reach(from).term, {slot(from, to), reach(to)}, closure.step, walk);
    add(kept(from), {slot(from, to), reach(to)}, closure.step, result);
  } else {
    Rules starts;
    add(reach(to).term, {slot(rider, to), slot(carry, rider)}, closure.base, starts);
    for (const Clause& start : starts)
      algebra.resolve(start, start.body.size() - 1, selectors, walk);
    add(reach(from).term, {slot(from, to), reach(to)}, closure.step, walk);
    result.push_back(algebra.rule(kept(from), {reach(from)}, place));
  }

  Predicate& added = program.predicates[id];
  added.written = algebra.install(std::move(walk));
  added.cyclic = true;
  added.pure = program.predicates[closure.predicate].pure;
  added.recursive = program.predicates[closure.predicate].recursive;
  return result;
}

}  // namespace oddsmith::logic
