#pragma once

#include <algorithm>

#include "oddsmith/mdd/diagram.hpp"
#include "support/error.hpp"
#include "support/hash_index.hpp"
#include "support/large_array.hpp"
#include "support/limits.hpp"
#include "support/repeats.hpp"
#include "support/workers.hpp"

namespace oddsmith::mdd {

using Node = std::uint32_t;
using Arcs = std::span<const Arc>;

/// The false terminal, which is not stored and has no arcs.
constexpr Node none = 0xFFFFFFFFU;

/// Throws: a limit Error unless a layer may have so many nodes or arcs. Two layers' nodes together
/// must still have 32-bit numbers.
void require_layer_size(std::size_t count);
void require_arity(std::size_t found, std::size_t expected);

struct Layer {
  LargeArray<std::uint32_t> first = {0};
  LargeArray<Arc> arcs;
  bool deterministic = true;  ///< Before reduction, false also stands for "not known".

  [[nodiscard]] Node nodes() const { return static_cast<Node>(first.size() - 1); }
  [[nodiscard]] Arcs out(Node node) const {
    return node == none ? Arcs() : Arcs(arcs.data() + first[node], arcs.data() + first[node + 1]);
  }
  /// Makes a node of the arcs added since the last one.
  void close_node() {
    if (std::max(arcs.size(), first.size()) >> 31U != 0) require_layer_size(std::size_t{1} << 31U);
    first.push_back(static_cast<std::uint32_t>(arcs.size()));
  }
};

using Layers = std::vector<std::shared_ptr<const Layer>>;
/// Layers that are not yet reduced. One may stand at several positions.
using Draft = std::vector<std::shared_ptr<Layer>>;

/// The library's way into its public classes.
struct Internal {
  /// Requires: `layers` are reduced.
  [[nodiscard]] static Mdd adopt(Layers layers);
  [[nodiscard]] static const Layers& layers(const Mdd& mdd) { return mdd.layers_; }
  [[nodiscard]] static const Limits& limits(const Context& context);
  [[nodiscard]] static Workers& workers(const Context& context);
};

[[nodiscard]] inline const Layer& layer_of(const Mdd& mdd, std::size_t position) {
  return *Internal::layers(mdd)[position];
}
[[nodiscard]] inline Node root_of(const Mdd& mdd) { return mdd.empty() ? none : 0; }
[[nodiscard]] inline Node nodes_below(const Mdd& mdd, std::size_t position) {
  return position + 1 == mdd.arity() ? 1 : layer_of(mdd, position + 1).nodes();
}

/// The item with this `value`, or null. Requires: the values strictly increase.
template <class Item>
[[nodiscard]] const Item* find_value(std::span<const Item> items, Value value) {
  if (items.empty()) return nullptr;
  // Wide nodes often have a whole range of values, where the place is known.
  const auto guess = static_cast<std::size_t>(std::int64_t{value} - items[0].value);
  if (guess < items.size() && items[guess].value == value) return &items[guess];
  const auto found = std::ranges::lower_bound(items, value, {}, &Item::value);
  return found != items.end() && found->value == value ? &*found : nullptr;
}

[[nodiscard]] inline Node follow(Arcs arcs, Value value) {
  const Arc* arc = find_value(arcs, value);
  return arc == nullptr ? none : arc->target;
}

/// For a node that may have several.
[[nodiscard]] inline Arcs arcs_with(Arcs arcs, Value value) {
  return {std::ranges::lower_bound(arcs, value, {}, &Arc::value),
          std::ranges::upper_bound(arcs, value, {}, &Arc::value)};
}

[[nodiscard]] inline std::uint64_t bits_of(Arc arc) {
  return std::uint64_t{arc.target} << 32U | static_cast<std::uint32_t>(arc.value);
}

[[nodiscard]] inline std::uint64_t digest(std::uint64_t hash, Arcs arcs) {
  for (const Arc arc : arcs) hash = mix(hash, bits_of(arc));
  return mix(hash, 0);
}

/// Gives `items` a size, within the memory limit. What they held is lost.
template <class T>
void allot(LargeArray<T>& items, std::size_t count, const Context& context) {
  if (count > items.capacity()) {
    items = LargeArray<T>();
    Internal::limits(context).reserve(count * sizeof(T));
  }
  items.resize(count);
}

/// What each node of a layer has become, or `none`. Empty if each is still itself.
using NodeMap = LargeArray<Node>;

/// Drops the nodes that lead nowhere and merges those with the same arcs, from the bottom up.
/// `terminal` takes the last layer's targets to 0 or `none`. Nodes keep their order.
/// Requires: the root reaches every node, and arcs are sorted by value. Cost: expected linear.
[[nodiscard]] Mdd reduce(Draft draft, NodeMap terminal, const Context& context);

/// The nodes of `layer` that are listed in `nodes`, in that order. Their targets are numbered as
/// they are met, and take the place of `nodes`.
[[nodiscard]] std::shared_ptr<Layer> extract(const Layer& layer, std::vector<Node>& nodes,
                                             std::size_t nodes_below, const Context& context);

/// Numbers the nodes as a walk from the root meets them, so that equal sets have equal arrays.
/// Requires: `mdd` is deterministic.
[[nodiscard]] Mdd renumber(const Mdd& mdd, const Context& context);

}  // namespace oddsmith::mdd
