#pragma once

#include "mdd_cp/graph.hpp"

/// Graphs made from graphs, most by splitting each node by something that its paths carry along.
namespace oddsmith::mdd_cp {

/// Inclusive, and possibly infinite.
struct Range {
  double low;
  double high;
};

/// Whether a variable can still take a value.
using Allowed = std::function<bool(std::size_t position, int value)>;

/// The marks of an arc with this cost, after arcs that cost `before` together.
using Marking = std::function<std::uint64_t(std::int64_t before, std::int64_t cost)>;

/// The intersection with the diagram of a sum: the allowed paths whose cost is within `total`, with
/// one more layer, whose value is that cost. Null if that takes more than `most_arcs`.
/// Requires: whole costs. A total beyond Gecode's integers counts as the nearest of them.
[[nodiscard]] SharedGraph with_totals(const Graph& graph, const Allowed& allowed, Range total,
                                      std::size_t most_arcs = SIZE_MAX,
                                      const Marking& marking = {});

/// Arcs cost nothing, and beside them is one with `any_value` that costs 1.
[[nodiscard]] SharedGraph with_substitutions(const Graph& graph);

/// Arcs cost what `cost` says, or are left out where it says nothing.
[[nodiscard]] SharedGraph with_costs(
    const Graph& graph, const std::function<std::optional<double>(std::size_t, int)>& cost);

/// Likewise, by the value before (none at the first position) and the value itself.
[[nodiscard]] SharedGraph with_pair_costs(
    const Graph& graph, const std::function<std::optional<double>(std::optional<int>, int)>& cost);

}  // namespace oddsmith::mdd_cp
