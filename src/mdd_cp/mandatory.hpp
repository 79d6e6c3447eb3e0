#pragma once

#include "mdd_cp/live_graph.hpp"

/// Questions about whole paths, which no single layer can answer. A sweep answers 64 at once.
namespace oddsmith::mdd_cp {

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
