// In-place addition and deletion. The paths that the edit shares with the diagram are isolated from
// the top down, and then reduced from the bottom up. That reduction is incremental: only a new node
// can merge, and each layer keeps its nodes indexed between edits, so the others are never read.
#include <array>

#include "mdd/core/layer.hpp"
#include "mdd/operations/pair_index.hpp"
#include "mdd/operations/product.hpp"
#include "mdd/operations/workspace.hpp"

namespace oddsmith::mdd {
namespace {

/// Makes a node of the arcs after the layer's last one, unless it has such a node already.
Node intern_tail(Workspace& space, std::size_t position) {
  Layer& layer = space.layers[position];
  const Arcs tail = Arcs(layer.arcs).subspan(layer.first.back());
  if (tail.empty()) return none;
  require_layer_size(layer.arcs.size());
  const Node node = space.indexes[position].intern(digest(0, tail), layer.nodes(), [&](Node known) {
    return std::ranges::equal(layer.out(known), tail);
  });
  if (node == layer.nodes()) {
    space.arcs += tail.size();
    layer.close_node();
  }
  layer.arcs.resize(layer.first.back());
  return node;
}

/// Requires: `mdd` is deterministic.
Workspace open_workspace(const Mdd& mdd, const Context& context) {
  const Limits& limits = Internal::limits(context);
  limits.reserve(mdd.arc_count() * sizeof(Arc) + mdd.node_count() * 24);
  Workspace space{std::vector<Layer>(mdd.arity()), std::vector<HashIndex>(mdd.arity())};
  Ticker ticker(limits);
  for (std::size_t position = 0; position < mdd.arity(); ++position) {
    const Layer& source = layer_of(mdd, position);
    Layer& layer = space.layers[position];
    layer.arcs.reserve(2 * source.arcs.size());  // Pages cost nothing until they are written.
    layer.first.reserve(2 * source.first.size());
    layer = source;
    for (Node node = 0; node < layer.nodes(); ++node) {
      ticker.tick();
      space.indexes[position].intern(digest(0, layer.out(node)), node, [](Node) { return false; });
    }
  }
  space.root = root_of(mdd);
  space.arcs = mdd.arc_count();
  space.next_sweep = 2 * space.arcs + 4096;
  return space;
}

Mdd close_workspace(const Workspace& space, const Context& context) {
  const std::size_t arity = space.layers.size();
  if (space.root == none) return Mdd(arity);
  Layers layers;
  std::vector<Node> nodes = {space.root};
  for (std::size_t position = 0; position < arity; ++position) {
    const Node below = position + 1 < arity ? space.layers[position + 1].nodes() : 1;
    layers.push_back(extract(space.layers[position], nodes, below, context));
  }
  return Internal::adopt(std::move(layers));
}

/// Comes before an edit, so that a limit never interrupts one that has taken effect.
void sweep_if_due(Workspace& space, const Context& context) {
  if (space.arcs < space.next_sweep) return;
  Workspace swept = open_workspace(close_workspace(space, context), context);
  swept.sweeps = space.sweeps + 1;
  space = std::move(swept);
}

bool edit_tuple(Workspace& space, std::span<const Value> tuple, bool adding,
                const Context& context) {
  require_arity(tuple.size(), space.layers.size());
  sweep_if_due(space, context);
  std::vector<Node> path = {space.root};
  for (std::size_t at = 0; at < tuple.size(); ++at) {
    path.push_back(follow(space.layers[at].out(path.back()), tuple[at]));
  }
  if ((path.back() != none) == adding) return false;
  Node node = adding ? 0 : none;
  std::vector<Arc> arcs;
  for (std::size_t at = tuple.size(); at-- > 0;) {
    Layer& layer = space.layers[at];
    const Arc changed = {tuple[at], node};
    arcs.clear();
    merge_arcs(layer.out(path[at]), {&changed, 1}, [&](Value value, Node old, Node) {
      const Node target = value == changed.value ? changed.target : old;
      if (target != none) arcs.push_back({value, target});
    });
    layer.arcs.resize(layer.first.back());
    layer.arcs.insert(layer.arcs.end(), arcs.begin(), arcs.end());
    node = intern_tail(space, at);
  }
  space.root = node;
  return true;
}

/// Copies of the nodes on the edit's paths. A target with this bit is a copy in the next layer.
constexpr Node isolated = 1U << 31U;

/// The copies for `pairs`, which become the pairs that need copies in the next layer.
Layer isolate(const Layer& own, const Layer& other, bool adding, std::vector<Pair>& pairs,
              Ticker& ticker) {
  Layer copies;
  std::vector<Pair> next;
  HashIndex index;
  for (const Pair pair : pairs) {
    ticker.tick();
    merge_arcs(own.out(pair.a), other.out(pair.b), [&](Value value, Node a, Node b) {
      if (b == none) return copies.arcs.push_back({value, a});
      if (a == none && !adding) return;
      const Node id = index.intern(mix(mix(0, a), b), next.size(), [&](Node known) {
        return next[known] == Pair{a, b};
      });
      if (id == next.size()) next.push_back({a, b});
      copies.arcs.push_back({value, id | isolated});
    });
    copies.close_node();
  }
  pairs = std::move(next);
  return copies;
}

bool edit_set(Workspace& space, const Mdd& tuples, bool adding, const Context& context) {
  require_arity(tuples.arity(), space.layers.size());
  if (tuples.empty()) return false;
  sweep_if_due(space, context);
  const Mdd other = determinise(tuples, context);
  Ticker ticker(Internal::limits(context));
  std::vector<Pair> pairs = {{space.root, 0}};
  std::vector<Layer> copies;
  for (std::size_t at = 0; at < other.arity(); ++at) {
    copies.push_back(isolate(space.layers[at], layer_of(other, at), adding, pairs, ticker));
  }
  std::vector<Node> below(pairs.size(), adding ? 0 : none);
  for (std::size_t at = other.arity(); at-- > 0; copies.pop_back()) {
    Layer& layer = space.layers[at];
    layer.arcs.resize(layer.first.back());  // An edit that failed may have left a tail.
    std::vector<Node> nodes;
    for (Node copy = 0; copy < copies[at].nodes(); ++copy) {
      ticker.tick();
      for (const Arc arc : copies[at].out(copy)) {
        const Node target = arc.target >= isolated ? below[arc.target - isolated] : arc.target;
        if (target != none) layer.arcs.push_back({arc.value, target});
      }
      nodes.push_back(intern_tail(space, at));
    }
    below = std::move(nodes);
  }
  return std::exchange(space.root, below[0]) != below[0];
}

}  // namespace

Editor::Editor(const Mdd& mdd, const Context& context)
    : workspace_(std::make_shared<Workspace>(open_workspace(determinise(mdd, context), context))) {}

bool Editor::add(std::span<const Value> tuple, const Context& context) {
  return edit_tuple(*workspace_, tuple, true, context);
}

bool Editor::remove(std::span<const Value> tuple, const Context& context) {
  return edit_tuple(*workspace_, tuple, false, context);
}

bool Editor::add(const Mdd& tuples, const Context& context) {
  return edit_set(*workspace_, tuples, true, context);
}

bool Editor::remove(const Mdd& tuples, const Context& context) {
  return edit_set(*workspace_, tuples, false, context);
}

Mdd Editor::diagram(const Context& context) const { return close_workspace(*workspace_, context); }

}  // namespace oddsmith::mdd
