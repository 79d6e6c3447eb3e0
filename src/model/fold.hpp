#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/coin.hpp"
#include "model/formula.hpp"

namespace oddsmith {

/// A conjunction of literals that does not depend on any recursion.
using Guard = std::span<const Literal>;

/// What some guards depend on, with one entry for each use.
struct Support {
  std::vector<std::uint32_t> variables;
  std::vector<std::uint32_t> decisions;
};

/// Turns small parts of a formula, with their random variables and decisions, into single coins.
class Folder {
 public:
  static constexpr std::size_t max_decisions = 10;

  explicit Folder(const Formula& formula);

  /// Adds to `support` what `guard` depends on. Returns false for a guard that is too large to fold
  /// or depends on a recursive atom.
  [[nodiscard]] bool gather(Guard guard, Support& support) const;

  /// The coin that is on when one of `guards` holds, or nothing if that takes too many cases.
  /// Requires: `gather` accepts each guard, and `decisions` has all that they depend on.
  [[nodiscard]] std::optional<Coin> fold(std::span<const Guard> guards,
                                         std::vector<std::uint32_t> decisions);

 private:
  static constexpr NodeId unsettled = 0xFFFFFFFFU;

  bool gather(Guard guard, Support& support, int& steps_left) const;
  [[nodiscard]] Odds odds_of(Guard guard) const;
  [[nodiscard]] Odds odds_of(NodeId node) const;
  Odds average(std::span<const Guard> guards, std::span<const std::uint32_t> repeated);

  const Formula& formula_;
  Strategy strategy_;
  std::vector<NodeId> settled_;  // By variable: its outcome, 0 for none, or `unsettled`.
  Support scratch_;
};

}  // namespace oddsmith
