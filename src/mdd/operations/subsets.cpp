// Operations whose nodes stand for sets of the operands' nodes: determinisation, and with a width
// limit, relaxed reduction and relaxed apply.
#include "mdd/construct/unfold.hpp"
#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {
namespace {

/// Marks the nodes of the second operand.
constexpr std::int64_t second = std::int64_t{1} << 32U;

State set_union(std::span<const StateView> sets) {
  State all;
  for (const StateView set : sets) all.insert(all.end(), set.begin(), set.end());
  sort_distinct(all);
  return all;
}

/// The union of `a` and `b`, or their intersection if `needs_both`.
Mdd unfold_subsets(const Mdd& a, const Mdd& b, bool needs_both, const Relaxation* relaxation,
                   const Context& context) {
  require_arity(b.arity(), a.arity());
  State start;
  if (!a.empty()) start.push_back(0);
  if (!b.empty()) start.push_back(second);
  std::vector<std::pair<Value, std::int64_t>> steps;
  State targets;
  const auto expand = [&](std::size_t position, StateView nodes, const ArcSink& sink) {
    for (const std::int64_t node : nodes) {
      const std::int64_t side = node & second;
      for (const Arc arc : layer_of(side == 0 ? a : b, position).out(node - side)) {
        steps.emplace_back(arc.value, side + arc.target);
      }
    }
    group_by_value(steps, targets, [&](Value value, const State& set) {
      if (!needs_both || (set.front() < second && set.back() >= second)) sink(value, set);
    });
  };
  return unfold({a.arity(), start, expand, {}, set_union}, relaxation, context);
}

}  // namespace

Mdd determinise(const Mdd& mdd, const Context& context) {
  if (mdd.deterministic()) return mdd;
  return unfold_subsets(mdd, Mdd(mdd.arity()), false, nullptr, context);
}

Mdd relax(const Mdd& mdd, const Relaxation& relaxation, const Context& context) {
  if (mdd.deterministic() && std::max<std::size_t>(mdd.width(), 1) <= relaxation.width) return mdd;
  return unfold_subsets(mdd, Mdd(mdd.arity()), false, &relaxation, context);
}

Mdd relaxed_apply(Operation operation, const Mdd& a, const Mdd& b, const Relaxation& relaxation,
                  const Context& context) {
  if (operation != Operation::set_union && operation != Operation::intersection) {
    return relax(apply(operation, a, b, context), relaxation, context);
  }
  return unfold_subsets(a, b, operation == Operation::intersection, &relaxation, context);
}

}  // namespace oddsmith::mdd
