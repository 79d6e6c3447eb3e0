#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/fronts/front_maker.hpp"
#include "model/incumbent.hpp"

namespace oddsmith::fronts {

using Fronts = std::vector<Front>;  ///< By side.

/// What a pass scores its entries against. With no fronts, that is each side's typical context.
struct Guide {
  const Fronts* fronts = nullptr;
  /// Whether they are optimistic, so that scores are bounds and entries can be pruned.
  bool optimistic = false;
  /// Set if they were made with prices in place of the resources. The pass must then go upward.
  const Tolls* tolls = nullptr;
};

/// The whole choice at the root of an upward pass.
struct Choice {
  std::vector<std::uint32_t> options;  ///< By site.
  double optimistic_value = 0;
};

/// Sweeps over the tree that remake its fronts: optimistic ones for bounds, and narrow ones, which
/// keep only the most promising entries, for good strategies.
class Passes {
 public:
  Passes(const Problem& problem, Workers& workers, Incumbent& incumbent);

  [[nodiscard]] const Fronts& relaxed() const { return relaxed_; }
  [[nodiscard]] const Fronts& narrow() const { return narrow_; }
  [[nodiscard]] Guide by_relaxed() const { return {&relaxed_, true}; }
  [[nodiscard]] Guide by_narrow() const { return {&narrow_, false}; }

  /// A slack at which the bonuses of all joins together stay well within the tolerance.
  [[nodiscard]] double least_slack() const;

  /// Tightens the incumbent's bound on the way, and stops if that settles it. Returns the largest
  /// shortfall that was absorbed.
  double relax(std::span<const SideId> sides, double slack, const Guide& guide);

  /// Keeps `beam` entries a tier, in the `tiers` best tiers or, for 0, in all. Returns false if
  /// some front is left empty.
  bool skim(std::span<const SideId> sides, std::size_t beam, const Guide& guide,
            std::size_t tiers = 0);

  /// Requires: an upward pass has filled `fronts`.
  [[nodiscard]] Choice choice(const Fronts& fronts) const;

  /// What a choice is really worth.
  [[nodiscard]] double value_of(const Choice& choice);

 private:
  FrontMaker::Report make(Fronts& fronts, Order order, const Guide& guide);

  const Problem& problem_;
  const Layout& layout_;
  Incumbent& incumbent_;
  FrontMaker maker_;
  Fronts relaxed_;
  Fronts narrow_;
};

}  // namespace oddsmith::fronts
