#pragma once

#include "mdd/core/parallel.hpp"

namespace oddsmith::mdd {

/// A node of each operand, either of which may be `none`.
struct Pair {
  Node a;
  Node b;

  friend bool operator==(const Pair&, const Pair&) = default;
};

/// Numbers the distinct pairs that a layer's arcs lead to, without locks or hashing. The numbers
/// follow the pairs' own order, so they depend on neither the threads nor the order of the arcs.
///
/// A pair has a slot in a bitmap if one side is `none` or the layers are narrow; its number is then
/// the slot's rank. The others are sorted by their first node, and told apart by their second.
class PairIndex {
 public:
  /// A pair without a slot, and the arc that leads to it.
  struct Loose {
    Pair pair;
    std::uint32_t arc;
  };

  /// What one chunk of the layer produced. Each target is a slot, or `none` for a loose pair.
  struct alignas(64) Output {
    LargeArray<Arc> arcs;
    LargeArray<Loose> loose;
  };

  /// Turns pairs into arcs for one thread.
  struct Marker {
    std::uint64_t* bitmap;
    Node width_a;
    Node width_b;
    bool dense;

    [[nodiscard]] Node mark(Pair pair) const {
      const bool both = pair.a != none && pair.b != none;
      if (both && !dense) return none;
      const Node slot = both ? width_a + width_b + pair.a * width_b + pair.b
                             : (pair.b == none ? pair.a : width_a + pair.b);
      bitmap[slot / 64] |= std::uint64_t{1} << (slot % 64);
      return slot;
    }
  };

  explicit PairIndex(const Context& context);

  /// Starts on a layer that leads to layers of these widths, by about `arcs` arcs.
  void open(Node width_a, Node width_b, std::size_t arcs);
  [[nodiscard]] Marker marker(std::size_t worker);

  /// Copies each chunk's arcs to its start in `arcs` with their final targets, and lists the pairs.
  void close(const Chunks& chunks, std::span<const Output> outputs,
             std::span<const std::size_t> starts, LargeArray<Arc>& arcs, LargeArray<Pair>& pairs);

 private:
  struct alignas(64) Scratch {
    LargeArray<std::uint64_t> bitmap;  // Empty until this worker joins in.
    LargeArray<Loose> sorted;
    std::vector<std::uint32_t> places;
    std::vector<Node> seconds;
    std::vector<Node> ids;  // By second node; all `none` between runs.
  };

  std::size_t rank_slots();
  void list_slots(LargeArray<Pair>& pairs) const;
  std::size_t sort_loose(const Chunks& chunks, std::span<const Output> outputs,
                         std::span<const std::size_t> starts);
  void number_bucket(std::size_t bucket, std::span<Loose> entries, Scratch& scratch);
  void number_run(std::span<Loose> run, LargeArray<Pair>& found, Scratch& scratch) const;

  struct alignas(64) Found {
    LargeArray<Pair> pairs;
  };

  const Context& context_;
  Marker shape_{};
  std::size_t words_ = 0;
  LargeArray<std::uint64_t> bitmap_;
  LargeArray<Node> ranks_;  // The marks before each word.
  unsigned shift_ = 0;      // From a first node to its bucket.
  Buckets<Loose> buckets_;
  std::vector<Found> found_;  // By bucket.
  std::vector<std::size_t> bucket_starts_;
  std::vector<Scratch> scratch_;
};

}  // namespace oddsmith::mdd
