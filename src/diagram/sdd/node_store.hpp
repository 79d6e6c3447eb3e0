#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "diagram/sdd/vtree.hpp"
#include "support/limits.hpp"

namespace oddsmith::sdd {

/// A node's function or its negation. The last bit is the function's value where all variables are
/// false, so which of the two a node stores does not depend on the vtree.
struct Edge {
  std::uint32_t bits = 0;

  [[nodiscard]] constexpr std::uint32_t index() const { return bits >> 1U; }
  [[nodiscard]] constexpr bool negated() const { return (bits & 1U) != 0; }
  [[nodiscard]] constexpr Edge negated_if(bool yes) const { return {bits ^ (yes ? 1U : 0U)}; }
  [[nodiscard]] constexpr Edge operator~() const { return {bits ^ 1U}; }
  constexpr bool operator==(const Edge&) const = default;
};

inline constexpr Edge false_edge{0};
inline constexpr Edge true_edge{1};

/// One case of a decomposition: where the prime holds, the function is the sub.
struct Element {
  Edge prime;
  Edge sub;
  constexpr bool operator==(const Element&) const = default;
};

/// The nodes, with a unique table for each node of the vtree. Node 0 is false and node v + 1 is the
/// variable v; the others are decompositions.
class NodeStore {
 public:
  NodeStore(const Vtree& vtree, const Limits& limits);

  [[nodiscard]] static Edge variable(Variable variable) { return {2 * (variable + 1)}; }
  /// `nowhere` for a constant.
  [[nodiscard]] Place place(Edge edge) const { return nodes_[edge.index()].place; }
  /// Those of the node, whose subs a negated edge negates. Good until the store changes.
  [[nodiscard]] std::span<const Element> elements(Edge edge) const {
    const Node& node = nodes_[edge.index()];
    return {elements_.data() + node.first, node.count};
  }

  /// The one node with these elements. Requires: they are compressed, trimmed, sorted by prime and
  /// false where all variables are; they do not point into the store.
  [[nodiscard]] Edge intern(Place place, std::span<const Element> elements);
  /// Gives a node other elements for the same function, under the same requirements.
  void rewrite(Edge edge, Place place, std::span<const Element> elements);
  /// Makes sure that so many more elements can be stored without an allocation.
  void reserve_elements(std::size_t count);
  [[nodiscard]] std::vector<Edge> nodes_at(Place place) const;

  void retain(Edge edge) { ++nodes_[edge.index()].uses; }
  void release(Edge edge) { --nodes_[edge.index()].uses; }
  /// Frees every node that no handle reaches.
  void collect();
  /// Likewise, if no handle was dropped since the last collection. Cost: what changed since.
  void collect_recent();

  /// The elements of all nodes, garbage included.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::uint32_t index_bound() const {
    return static_cast<std::uint32_t>(nodes_.size());
  }

 private:
  struct Node {
    Place place = nowhere;
    std::uint32_t first = 0;
    std::uint32_t count = 0;  // 0 for a terminal or a free node.
    std::uint32_t hash = 0;
    std::uint32_t next = 0;  // In its bucket, or among the free nodes; 0 ends both.
    std::uint32_t uses = 0;  // By handles and by elements.
  };
  struct Table {
    std::vector<std::uint32_t> buckets{0};
    std::uint32_t count = 0;
    std::uint32_t& bucket(std::uint32_t hash) { return buckets[hash & (buckets.size() - 1)]; }
  };

  void fill(std::uint32_t index, Place place, std::span<const Element> elements,
            std::uint32_t hash);
  void empty(std::uint32_t index);
  void grow(Table& table);
  void compact();

  const Limits& limits_;
  std::vector<Node> nodes_;
  std::vector<Element> elements_;
  std::vector<Table> tables_;            // By place.
  std::vector<std::uint32_t> suspects_;  // Nodes that are new or have lost their last parent.
  std::uint32_t free_ = 0;
  std::size_t size_ = 0;
};

}  // namespace oddsmith::sdd
