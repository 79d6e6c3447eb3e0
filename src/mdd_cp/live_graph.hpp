#pragma once

#include <utility>

#include "mdd_cp/graph.hpp"

namespace oddsmith::mdd_cp {

/// MDD4R for a solver that copies. An arc is alive when its source, label and target are, so a
/// space keeps one bit for each node and label, and nothing for the arcs.
///
/// An object works on such a state for one round of propagation. A thread has one at a time.
class LiveGraph {
 public:
  /// A state is `bits`, of `graph.offsets.back()` words, and `counts`, with one for each set.
  static void start(const Graph& graph, Word* bits, std::uint32_t* counts);

  LiveGraph(const Graph& graph, Word* bits, std::uint32_t* counts);
  LiveGraph(const LiveGraph&) = delete;
  LiveGraph& operator=(const LiveGraph&) = delete;
  ~LiveGraph();

  [[nodiscard]] const Word* members(std::size_t set) const { return bits_ + graph_.offsets[set]; }

  /// An empty set with room for the members of `set`. It is good until the next call of any kind.
  [[nodiscard]] Word* blank(std::size_t set);
  /// Drops the members of `set` that are not in `kept`.
  void keep(std::size_t set, const Word* kept) { narrow(set, kept, nobody); }

  /// Drops all that is no longer on a path. Returns whether there still is one.
  [[nodiscard]] bool settle();

  /// The layers where `settle` has dropped labels, some of them twice.
  [[nodiscard]] const std::vector<std::uint32_t>& narrowed() const;
  /// Whether anything has been dropped since the last call.
  [[nodiscard]] bool take_change() { return std::exchange(changed_, false); }

 private:
  struct Scratch;
  static constexpr std::ptrdiff_t nobody = -2;

  static Scratch& scratch();
  void narrow(std::size_t set, const Word* kept, std::ptrdiff_t revised);
  void tell(std::ptrdiff_t layer, Side side, const Word* gone, std::uint32_t count);
  [[nodiscard]] bool revise(std::ptrdiff_t layer);

  const Graph& graph_;
  Word* bits_;
  std::uint32_t* counts_;
  Scratch& scratch_;
  std::ptrdiff_t first_;  // Only the layers from here to `last_` have losses to deal with.
  std::ptrdiff_t last_ = -1;
  bool changed_ = false;
};

/// Questions about whole paths, which no single layer can answer. A sweep answers 64 at once.
/// A path has it if one of its arcs has both the mark and the value.
struct MarkedValue {
  int mark;
  int value;
};

/// Drops the nodes and labels that are on no path with one of the `required`, and settles the rest.
/// Returns whether a path is left. Requires: `live` is settled.
[[nodiscard]] bool require_on_paths(const Graph& graph, LiveGraph& live,
                                    std::span<const MarkedValue> required);

/// Those of the `candidates` that every path has. Requires: `live` is settled.
[[nodiscard]] std::vector<MarkedValue> on_every_path(const Graph& graph, const LiveGraph& live,
                                                     std::vector<MarkedValue> candidates);

}  // namespace oddsmith::mdd_cp
