#pragma once

#include "oddsmith/mdd/build.hpp"
#include "oddsmith/mdd/operations.hpp"

namespace oddsmith::mdd {

/// How the nodes of a layer that is too wide are put into groups, each of which becomes one node.
enum class Grouping : std::uint8_t {
  neighbours,  ///< Sorts them by their arcs' values and their state, and cuts equal runs.
  closest,     ///< Each surplus node joins the kept one with the fewest other numbers. Quadratic.
  random,      ///< Each surplus node joins any kept one.
  last,        ///< All surplus nodes join the last kept one.
};

/// A node of a layer that is too wide.
struct Candidate {
  /// The model's state; or the operands' nodes that it stands for, with 2^32 added to the second's.
  std::span<const std::int64_t> state;
  std::span<const Arc> arcs;  ///< Empty without a delay.
};

struct Relaxation {
  std::size_t width = 1;  ///< The most nodes in a layer; at least 1.
  Grouping grouping = Grouping::neighbours;
  /// How many layers are unfolded below a layer before it is merged. More of them keep the merged
  /// states sharper, and may multiply the work by the number of values each.
  std::size_t delay = 0;
  std::uint64_t seed = 0;
  /// Takes the place of `grouping`: gives each node of a position a group below `width`.
  std::function<std::vector<std::uint32_t>(std::size_t, std::span<const Candidate>)> group = {};
};

// Each gives a deterministic diagram within the width that holds all of the exact one's tuples.

/// Requires: `model.merge`.
[[nodiscard]] Mdd relaxed_from_states(const StateModel& model, const Relaxation& relaxation,
                                      const Context& context = {});

[[nodiscard]] Mdd relax(const Mdd& mdd, const Relaxation& relaxation, const Context& context = {});

/// Union and intersection merge nodes as they go. That could lose tuples under the other
/// operations, so those are done exactly, as by `apply`, and relaxed afterwards.
[[nodiscard]] Mdd relaxed_apply(Operation operation, const Mdd& a, const Mdd& b,
                                const Relaxation& relaxation, const Context& context = {});

}  // namespace oddsmith::mdd
