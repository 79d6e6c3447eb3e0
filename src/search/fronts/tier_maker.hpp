#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/fronts/rivals.hpp"
#include "search/fronts/workbench.hpp"

namespace oddsmith::fronts {

/// Two tiers to be joined or, for a site, an option and 0.
struct TierPair {
  std::uint32_t left;
  std::uint32_t right;
};

/// One thread's means of making tiers.
class TierMaker {
 public:
  explicit TierMaker(Workbench& bench)
      : bench_(bench), problem_(bench.problem()), values_(bench.values()) {}

  /// Forgets the tiers made so far.
  void start(const Order& order);

  /// These two add to the survivors: those joins of the pairs that may beat the cutoff, or joins
  /// that are known to.
  void try_joins(Use use, std::span<const TierPair> pairs);
  void adopt(std::span<const Candidate> survivors);

  /// Goes through the survivors, the most promising first, and appends to `made` each that no kept
  /// one absorbs.
  /// Returns the best score among them.
  double thin();

  [[nodiscard]] const Front& made() const { return made_; }
  /// Since `start`: the best score against the opposite front; the largest shortfall absorbed; the
  /// number of joins tried.
  [[nodiscard]] double top_score() const { return top_score_; }
  [[nodiscard]] double largest_absorbed() const { return largest_absorbed_; }
  [[nodiscard]] std::uint64_t joins() const { return joins_; }

 private:
  void select_opposite_tiers(Use use);
  void load(std::span<const Candidate> batch);
  void search_envelope(const Front::Envelope& envelope, Lanes& best) const;
  void score(std::span<Candidate> batch);
  void keep(const Candidate& candidate, std::size_t lane);

  Workbench& bench_;
  const Problem& problem_;
  Lanes* values_;
  Order order_;
  const Side* side_ = nullptr;
  std::span<const Slot> states_;
  std::vector<std::uint32_t> opposite_tiers_;
  std::vector<double> opposite_rows_;
  std::vector<Candidate> survivors_;
  std::vector<double> row_;
  std::vector<double> absorbed_;
  Rivals rivals_;
  Front made_;
  double toll_ = 0;  // Of the tier at hand.
  double top_score_ = 0;
  double largest_absorbed_ = 0;
  std::uint64_t joins_ = 0;
};

}  // namespace oddsmith::fronts
