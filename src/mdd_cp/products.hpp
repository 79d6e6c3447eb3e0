#pragma once

#include <algorithm>
#include <limits>

#include "mdd_cp/graph.hpp"

/// Graphs made from graphs, most by splitting each node by something that its paths carry along.
namespace oddsmith::mdd_cp {

/// Inclusive, and possibly infinite.
struct Range {
  double low;
  double high;
};

/// The costs of no path at all.
inline constexpr Range nothing = {std::numeric_limits<double>::infinity(),
                                  -std::numeric_limits<double>::infinity()};

[[nodiscard]] inline Range operator+(Range a, Range b) { return {a.low + b.low, a.high + b.high}; }

inline void widen(Range& range, Range by) {
  range = {std::min(range.low, by.low), std::max(range.high, by.high)};
}

/// The most arcs that a constraint builds where it has another exact method.
inline constexpr std::size_t comfortable_arcs = 1'000'000;
/// The most arcs that it builds by splitting nodes. Beyond them, it throws `too_many_arcs`.
inline constexpr std::size_t most_split_arcs = 20'000'000;

[[nodiscard]] Error too_many_arcs(const std::string& remedy);

/// What one variable can add to a sum.
struct Addend {
  double values;
  Range terms;
};

/// At least the arcs in the diagram of a sum of whole terms that ends within `total`.
[[nodiscard]] double arcs_of_sum(std::span<const Addend> addends, Range total);

/// Whether a variable can still take a value.
using Allowed = std::function<bool(std::size_t position, int value)>;

/// By layer and label.
[[nodiscard]] std::vector<std::vector<bool>> usable_labels(const Graph& graph,
                                                           const Allowed& allowed);

/// By level and node: the costs of the ways on to the terminal.
[[nodiscard]] std::vector<std::vector<Range>> costs_to_go(
    const Graph& graph, const std::vector<std::vector<bool>>& usable);

/// The marks of an arc with this cost, after arcs that cost `before` together.
using Marking = std::function<std::uint64_t(std::int64_t before, std::int64_t cost)>;

/// The intersection with the diagram of a sum: the allowed paths whose cost is within `total`, with
/// one more layer, whose value is that cost. Null if that takes more than `most_arcs`.
/// Requires: whole costs. A total beyond Gecode's integers counts as the nearest of them.
[[nodiscard]] SharedGraph with_totals(const Graph& graph, const Allowed& allowed, Range total,
                                      std::size_t most_arcs, const Marking& marking = {});

/// Arcs cost nothing, and beside them is one with `any_value` that costs 1.
[[nodiscard]] SharedGraph with_substitutions(const Graph& graph);

/// Arcs cost what `cost` says, or are left out where it says nothing.
[[nodiscard]] SharedGraph with_costs(
    const Graph& graph, const std::function<std::optional<double>(std::size_t, int)>& cost);

/// Likewise, by the value before (none at the first position) and the value itself.
/// Throws: `too_many_arcs`.
[[nodiscard]] SharedGraph with_pair_costs(
    const Graph& graph, const std::function<std::optional<double>(std::optional<int>, int)>& cost);

}  // namespace oddsmith::mdd_cp
