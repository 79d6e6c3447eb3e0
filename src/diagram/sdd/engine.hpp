#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "diagram/sdd/node_store.hpp"
#include "support/refusal.hpp"

namespace oddsmith::sdd {

/// The most elements that a manager can hold: edges have 32 bits, and garbage needs room too.
inline constexpr std::size_t max_size = 500'000'000;
/// Operations recurse along the vtree. This many levels take about 2 MB of stack.
inline constexpr std::uint32_t max_depth = 5000;

/// The algorithms on bare edges. Nothing is freed while one runs.
class Engine {
 public:
  Engine(Vtree vtree, const Limits& limits);

  [[nodiscard]] const Vtree& vtree() const { return vtree_; }
  [[nodiscard]] NodeStore& store() { return store_; }
  [[nodiscard]] const NodeStore& store() const { return store_; }

  /// Must precede each operation, which throws Refusal once the store is larger than `size`.
  void begin(std::size_t size);
  [[nodiscard]] Edge conjoin(Edge a, Edge b) {
    if (a == false_edge || b == false_edge || a == ~b) return false_edge;
    if (a == true_edge || a == b) return b;
    if (b == true_edge) return a;
    return a.bits < b.bits ? conjoin_nodes(a, b) : conjoin_nodes(b, a);
  }
  [[nodiscard]] Edge disjoin(Edge a, Edge b) { return ~conjoin(~a, ~b); }
  [[nodiscard]] Edge condition(Edge f, Variable variable, bool value);

  /// Changes the vtree and rewrites the nodes in place, so that every edge keeps its function.
  /// Returns what `Vtree::apply` does or, with nothing changed, nothing if that would take more
  /// than `effort` steps. If it throws, nothing is changed either.
  /// Requires: the store holds no garbage, as it does not afterwards.
  std::optional<Place> restructure(Move move, Place place, std::uint64_t effort);

  void collect();
  /// Changes whenever nodes may have been freed.
  [[nodiscard]] std::uint32_t epoch() const { return epoch_; }

 private:
  struct Computed {
    Edge a;
    Edge b;
    Edge result;
    std::uint32_t epoch = 0;
  };
  using Partition = std::vector<Element>;
  using Memo = std::unordered_map<std::uint32_t, Edge>;

  // apply.cpp
  Edge conjoin_nodes(Edge a, Edge b);
  void multiply(Edge a, Edge b);
  void restrict_primes(Edge node, Edge prime);
  void restrict_subs(Edge node, Edge sub);
  Edge condition(Edge f, Variable variable, bool value, Memo& memo);
  /// Element `i` of a decomposition, with the edge's negation passed on.
  [[nodiscard]] Element element(Edge edge, std::size_t i) const {
    const Element stored = store_.elements(edge)[i];
    return {stored.prime, stored.sub.negated_if(edge.negated())};
  }
  void compress(std::size_t base);
  Edge finish(Place place, std::size_t base);
  void descend();
  Computed& computed(Edge a, Edge b);
  void forget();

  // moves.cpp
  Partition compressed(const Partition& partition);
  Partition unite(const Partition& a, const Partition& b);
  Partition split(Edge f, Place place, Place left) const;
  Partition rotated_left(Edge node, Place lower, Place middle);
  Partition rotated_right(Edge node, Place lower, Place first);
  Partition swapped(Edge node);

  Vtree vtree_;
  NodeStore store_;
  const Limits& limits_;
  Ticker ticker_;
  std::vector<Computed> computed_;
  std::uint32_t epoch_ = 1;
  std::vector<Element> pending_;  // The partitions under construction, innermost last.
  std::uint32_t depth_ = 0;
  std::uint64_t steps_left_ = 0;
  std::size_t size_limit_ = max_size;
};

/// Looks for a vtree under which the live nodes have fewer elements, and never ends on one with
/// more. If it is stopped by LimitReached, the vtree is the one that it was trying.
/// Requires: the store holds no garbage.
void search_vtree(Engine& engine, const Limits& limits);

}  // namespace oddsmith::sdd
