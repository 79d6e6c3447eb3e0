// Diagrams of dynamic programs, and of seeds and tuple sequences, which are the simplest of them.
#include "mdd/construct/unfold.hpp"

namespace oddsmith::mdd {
namespace {

Mdd unfold_model(const StateModel& model, const Relaxation* relaxation, const Context& context) {
  if (!model.step) throw usage_error("the model needs a step function");
  Domains domains = model.domains;
  for (std::vector<Value>& values : domains) sort_distinct(values);
  State next;
  const auto expand = [&](std::size_t position, StateView state, const ArcSink& sink) {
    for (const Value value : domains[position]) {
      next.assign(state.begin(), state.end());
      if (model.step(next, position, value)) sink(value, next);
    }
  };
  const auto merge = [&](std::span<const StateView> states) {
    State merged(states[0].begin(), states[0].end());
    for (const StateView other : states.subspan(1))
      model.merge(merged, {other.begin(), other.end()});
    return merged;
  };
  return unfold({domains.size(), model.start, expand, model.accepts, merge}, relaxation, context);
}

/// The state says whether the prefix so far is that of the first tuple, and of the last.
Mdd from_sequence(const Sequence& sequence, const Context& context) {
  const Tuple& first = sequence.first;
  const Tuple& last = sequence.last;
  if (first.empty() && last.empty()) return from_seed(sequence.seed);
  for (const Tuple* bound : {&first, &last}) {
    if (!bound->empty()) require_arity(bound->size(), sequence.seed.size());
  }
  const auto step = [&](State& tight, std::size_t at, Value value) {
    if ((tight[0] != 0 && value < first[at]) || (tight[1] != 0 && value > last[at])) return false;
    tight[0] = tight[0] != 0 && value == first[at] ? 1 : 0;
    tight[1] = tight[1] != 0 && value == last[at] ? 1 : 0;
    return true;
  };
  return from_states({sequence.seed, {first.empty() ? 0 : 1, last.empty() ? 0 : 1}, step}, context);
}

}  // namespace

Mdd from_states(const StateModel& model, const Context& context) {
  return unfold_model(model, nullptr, context);
}

Mdd from_sum(const Domains& domains, const Term& term, std::int64_t low, std::int64_t high,
             const Context& context) {
  constexpr std::int64_t largest = std::int64_t{1} << 40U;
  const std::size_t arity = domains.size();
  std::vector<std::vector<std::pair<Value, std::int64_t>>> terms(arity);
  std::vector<std::int64_t> least(arity + 1);  // What the positions from here on can add.
  std::vector<std::int64_t> most(arity + 1);
  for (std::size_t position = arity; position-- > 0;) {
    if (domains[position].empty()) return Mdd(arity);
    for (const Value value : domains[position])
      terms[position].emplace_back(value, term(position, value));
    sort_distinct(terms[position]);
    const auto [small, large] =
        std::ranges::minmax(terms[position], {}, &std::pair<Value, std::int64_t>::second);
    if (small.second < -largest || large.second > largest)
      throw usage_error("a term of the sum is beyond 2^40; scale the terms down");
    least[position] = least[position + 1] + small.second;
    most[position] = most[position + 1] + large.second;
  }
  State sum(1);
  const auto expand = [&](std::size_t position, StateView before, const ArcSink& sink) {
    for (const auto& [value, amount] : terms[position]) {
      sum[0] = before[0] + amount;
      if (sum[0] + least[position + 1] <= high && sum[0] + most[position + 1] >= low)
        sink(value, sum);
    }
  };
  return unfold({arity, {0}, expand, {}}, nullptr, context);
}

Mdd relaxed_from_states(const StateModel& model, const Relaxation& relaxation,
                        const Context& context) {
  if (!model.merge) throw usage_error("a relaxed model needs a merge function");
  return unfold_model(model, &relaxation, context);
}

Mdd from_seed(const Domains& seed) {
  Layers layers;
  for (std::size_t position = 0; position < seed.size(); ++position) {
    if (seed[position].empty()) return Mdd(seed.size());
    if (position > 0 && seed[position] == seed[position - 1]) {
      layers.push_back(layers.back());
      continue;
    }
    Layer layer;
    layer.arcs.reserve(seed[position].size());
    for (const Value value : seed[position]) layer.arcs.push_back({value, 0});
    sort_distinct(layer.arcs);
    layer.close_node();
    layers.push_back(std::make_shared<Layer>(std::move(layer)));
  }
  return Internal::adopt(std::move(layers));
}

Mdd from_sequences(std::span<const Sequence> sequences, const Context& context) {
  if (sequences.empty()) throw usage_error("at least one sequence is needed");
  if (sequences.size() == 1) return from_sequence(sequences[0], context);
  const std::size_t half = sequences.size() / 2;
  return apply(Operation::set_union, from_sequences(sequences.first(half), context),
               from_sequences(sequences.subspan(half), context), context);
}

}  // namespace oddsmith::mdd
