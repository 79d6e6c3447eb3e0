#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuit/kernels.hpp"
#include "search/fronts/front.hpp"
#include "search/fronts/rivals.hpp"

namespace oddsmith::fronts {

/// What all passes work on.
struct Problem {
  const Network& network;
  const Form& objective;
  const Layout& layout;
  const Ledger& ledger;
  const Kernels& kernels;
  const Limits& limits;
  /// By site and option: the objective's direct part.
  std::vector<std::vector<double>> utilities;
  /// Envelopes bound a score only where no state is negative, so where no weight is.
  bool envelopes_hold = true;
};

/// How one front is to be made.
struct Order {
  SideId side = 0;
  const Front* left = nullptr;  ///< The operands; none for a site.
  const Front* right = nullptr;
  /// A front of the opposite side. With one, an entry is dropped unless it can beat
  /// `cutoff` together with some entry there.
  const Front* opposite = nullptr;
  double cutoff = 0;
  /// In a tier with a thousand candidates, an entry absorbs those against which its shortfall is at
  /// most this. Smaller tiers get less, but no less than `least_slack`, and larger ones more.
  double slack = 0;
  double least_slack = 0;
  /// If not 0, only so many entries are kept in a tier, and the front is not optimistic.
  std::size_t beam = 0;
};

/// Two tiers to be joined or, for a site, an option and 0.
struct TierPair {
  std::uint32_t left;
  std::uint32_t right;
};

/// One thread's means of making tiers.
class TierMaker {
 public:
  explicit TierMaker(const Problem& problem);

  /// Forgets the tiers made so far.
  void start(const Order& order);

  /// Appends to `made` the entries worth keeping among all joins of the pairs.
  void make(Use use, std::span<const TierPair> pairs);

  [[nodiscard]] const Front& made() const { return made_; }
  /// Since `start`: the best score against the opposite front; the largest shortfall absorbed; the
  /// number of joins tried.
  [[nodiscard]] double top_score() const { return top_score_; }
  [[nodiscard]] double largest_absorbed() const { return largest_absorbed_; }
  [[nodiscard]] std::uint64_t joins() const { return joins_; }

 private:
  struct Candidate {
    std::uint32_t left;
    std::uint32_t right;
    double score;
  };

  void select_opposite_tiers(Use use);
  void load(std::span<const Candidate> batch);
  void search_envelope(const Front::Envelope& envelope, Lanes& best) const;
  void score(std::span<Candidate> batch);
  void thin();
  void keep(const Candidate& candidate, std::size_t lane);

  const Problem& problem_;
  Order order_;
  const Side* side_ = nullptr;
  std::span<const Slot> states_;
  Ticker ticker_;
  std::vector<Lanes> values_;
  std::vector<std::uint32_t> opposite_tiers_;
  std::vector<double> opposite_rows_;
  std::vector<Candidate> survivors_;
  std::vector<double> row_;
  std::vector<double> absorbed_;
  Rivals rivals_;
  Front made_;
  double top_score_ = 0;
  double largest_absorbed_ = 0;
  std::uint64_t joins_ = 0;
};

}  // namespace oddsmith::fronts
