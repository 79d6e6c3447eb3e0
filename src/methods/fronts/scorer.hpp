#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/fronts/workbench.hpp"

namespace oddsmith::fronts {

/// Two tiers to be joined or, for a site, an option and 0.
struct TierPair {
  std::uint32_t left;
  std::uint32_t right;
};

/// One of `count` even shares of some work.
struct Share {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Scores joins against the opposite front, to find those that may beat the cutoff.
class Scorer {
 public:
  explicit Scorer(Workbench& bench)
      : bench_(bench), problem_(bench.problem()), values_(bench.values()) {}

  /// Appends the survivors among a share of the pairs' joins, which all have this `use`.
  void try_joins(const Order& order, Use use, std::span<const TierPair> pairs, Share share,
                 std::vector<Candidate>& survivors);

 private:
  void select_opposite_tiers(Use use);
  void search_envelope(const Front::Envelope& envelope, Lanes& best) const;
  void score(std::span<Candidate> batch, std::vector<Candidate>& survivors);

  Workbench& bench_;
  const Problem& problem_;
  Lanes* values_;
  Order order_;
  std::span<const Slot> states_;
  std::vector<std::uint32_t> opposite_tiers_;
  std::vector<double> opposite_rows_;
  double toll_ = 0;  // Of the tier at hand.
};

}  // namespace oddsmith::fronts
