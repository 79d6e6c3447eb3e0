#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "circuit/circuit.hpp"

namespace oddsmith {

inline constexpr std::size_t lane_count = 8;

/// One number for each of several strategies or vectors: a cache line, worked on as a whole.
struct alignas(64) Lanes : std::array<double, lane_count> {};

/// The columns of one network in a dominance test: first those in which the outside holds no token,
/// then those in which it holds one.
struct ColumnGroup {
  std::uint32_t plain = 0;
  std::uint32_t tokens = 0;
  double gain_mass = 0;  ///< The most positive query weight that the outside's tokens can carry.
  double loss_mass = 0;  ///< Likewise for negative weight, as a magnitude.
};

struct Nearest {
  std::size_t index;
  double shortfall;
};

/// The inner loops, compiled for each instruction set and chosen when the program runs.
struct Kernels {
  /// Fills the values of `gates`.
  void (*values)(const Circuit& circuit, GateRange gates, Lanes* values);

  /// Passes the derivatives of `gates`, last to first, on to their operands.
  void (*gradient)(const Circuit& circuit, GateRange gates, const Lanes* values, Lanes* gradient);

  /// Raises each lane of `best` to the largest score of `count` rows. A row holds a constant and
  /// then one factor for each of `slots`; its score is the constant plus the weighted values.
  void (*best_score)(const Lanes* values, std::span<const Slot> slots, const double* rows,
                     std::size_t count, Lanes& best);

  /// Bit i tells whether row i scores above `best` in some lane. Requires: `count` is at most 32.
  std::uint32_t (*rows_above)(const Lanes* values, std::span<const Slot> slots, const double* rows,
                              std::size_t count, const Lanes& best);

  /// Among `blocks` × `lane_count` rivals, the one that falls least short of `row`, or the first
  /// whose shortfall is at most `enough`. Rows and rivals are a constant and then the columns of
  /// `groups`; a block of rivals is one `Lanes` for each of those.
  Nearest (*nearest)(const Lanes* rivals, std::size_t blocks, const double* row,
                     std::span<const ColumnGroup> groups, double enough);

  /// Likewise, but the one that it costs least to raise until it dominates `row`, among those whose
  /// `room` allows that cost. The constant is part of the first group's plain columns. Those must
  /// also make up for the other groups' plain columns, and a surplus in all of them pays for token
  /// columns at the groups' gain mass. The cost is what the columns then lack, times `weights`.
  Nearest (*cheapest)(const Lanes* rivals, const Lanes* room, std::size_t blocks, const double* row,
                      std::span<const ColumnGroup> groups, const double* weights, double enough);
};

/// The kernels for this processor or, if `vector` is false, those that run on any.
[[nodiscard]] const Kernels& kernels(bool vector = true);

}  // namespace oddsmith
