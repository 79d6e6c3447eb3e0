// The transitions are sorted once. A layer is then a copy of those that leave the states in reach,
// and as soon as a set of states comes round again, so do the layers.
#include <fmt/core.h>

#include "mdd/core/layer.hpp"
#include "mdd/core/memo.hpp"
#include "mdd/core/parallel.hpp"
#include "oddsmith/mdd/build.hpp"

namespace oddsmith::mdd {
namespace {

/// One node a state, whose arcs lead to states.
Layer index_transitions(std::span<const Transition> transitions, std::uint32_t start,
                        const Context& context) {
  std::size_t last = start;
  for (const Transition& step : transitions)
    last = std::max<std::size_t>({last, step.from, step.to});
  require_layer_size(std::max(last, transitions.size()));
  Layer graph;
  allot(graph.first, last + 2, context);
  allot(graph.arcs, transitions.size(), context);
  std::ranges::fill(graph.first, 0);
  for (const Transition& step : transitions) ++graph.first[step.from];
  std::partial_sum(graph.first.begin(), graph.first.end(), graph.first.begin());
  for (std::size_t at = transitions.size(); at-- > 0;) {
    const Transition& step = transitions[at];
    graph.arcs[--graph.first[step.from]] = {step.value, step.to};
  }
  Chunks(graph.nodes(), transitions.size(), context).run([&](const Chunk& chunk) {
    for (std::size_t state = chunk.begin; state < chunk.end; ++state) {
      Arc* begin = graph.arcs.data() + graph.first[state];
      Arc* end = graph.arcs.data() + graph.first[state + 1];
      if (!std::is_sorted(begin, end)) std::sort(begin, end);
    }
  });
  return graph;
}

class Unroller {
 public:
  Unroller(const Layer& graph, const Context& context) : graph_(graph), context_(context) {
    allot(ids_, graph.nodes(), context);
    std::ranges::fill(ids_, none);
  }

  /// The layer of `states`, which become the states that it leads to, in increasing order.
  std::shared_ptr<Layer> step(LargeArray<Node>& states) {
    auto layer = std::make_shared<Layer>();
    layer->deterministic = false;
    layer->first.reserve(states.size() + 1);
    for (const Node state : states) {
      layer->first.push_back(layer->first.back() + graph_.out(state).size());
    }
    allot(layer->arcs, layer->first.back(), context_);
    LargeArray<Node> next = successors(states);
    for (Node id = 0; id < next.size(); ++id) ids_[next[id]] = id;
    Chunks(states.size(), layer->arcs.size(), context_).run([&](const Chunk& chunk) {
      Arc* place = layer->arcs.data() + layer->first[chunk.begin];
      for (std::size_t node = chunk.begin; node < chunk.end; ++node) {
        for (const Arc arc : graph_.out(states[node])) *place++ = {arc.value, ids_[arc.target]};
      }
    });
    for (const Node state : next) ids_[state] = none;
    states = std::move(next);
    return layer;
  }

 private:
  LargeArray<Node> successors(const LargeArray<Node>& states) {
    LargeArray<Node> next;
    for (const Node state : states) {
      for (const Arc arc : graph_.out(state)) {
        if (std::exchange(ids_[arc.target], 0) == none) next.push_back(arc.target);
      }
    }
    if (next.size() < ids_.size() / 64) {
      sort_distinct(next);
      return next;
    }
    next.clear();
    for (Node state = 0; state < ids_.size(); ++state) {
      if (ids_[state] != none) next.push_back(state);
    }
    return next;
  }

  const Layer& graph_;
  const Context& context_;
  LargeArray<Node> ids_;  // All `none` between steps.
};

/// `states` holds the start, and ends as the states that the last layer leads to.
Draft unroll(std::size_t arity, const Layer& graph, LargeArray<Node>& states,
             const Context& context) {
  Unroller unroller(graph, context);
  StepMemo<Node> memo;
  Draft draft;
  Internal::limits(context).reserve(arity * sizeof(Draft::value_type));
  while (draft.size() < arity) {
    Internal::limits(context).check();
    draft.push_back(memo.take({}, states, [&] { return unroller.step(states); }));
  }
  return draft;
}

Error uneven_trie(std::size_t arity) {
  return usage_error(fmt::format("every leaf of the trie must be {} edges from node 0", arity));
}

}  // namespace

Mdd from_automaton(std::size_t arity, const Automaton& automaton, const Context& context) {
  LargeArray<Node> states = {automaton.start};
  Draft draft = unroll(arity, index_transitions(automaton.transitions, automaton.start, context),
                       states, context);
  std::vector<std::uint32_t> accepting = automaton.accepting;
  sort_distinct(accepting);
  for (Node& state : states) state = std::ranges::binary_search(accepting, state) ? 0 : none;
  return reduce(std::move(draft), std::move(states), context);
}

Mdd from_trie(std::size_t arity, std::span<const Transition> edges, const Context& context) {
  if (edges.empty()) return Mdd(arity);
  const Layer graph = index_transitions(edges, 0, context);
  LargeArray<Node> leaves = {0};
  Draft draft = unroll(arity, graph, leaves, context);
  for (const auto& layer : draft) {
    if (std::ranges::adjacent_find(layer->first) != layer->first.end()) throw uneven_trie(arity);
  }
  for (Node& leaf : leaves) {
    if (!graph.out(std::exchange(leaf, 0)).empty()) throw uneven_trie(arity);
  }
  return reduce(std::move(draft), std::move(leaves), context);
}

}  // namespace oddsmith::mdd
