#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/odds.hpp"

namespace oddsmith {

/// One value, 0 or 1, for each decision.
using Strategy = std::vector<std::uint8_t>;

inline constexpr std::uint32_t no_decision = 0xFFFFFFFFU;

/// An independent random Boolean whose odds depend on a few decisions. An option is an assignment
/// to those: bit i is the value of `decisions[i]`.
template <class Decisions, class OddsList>
struct BasicCoin {
  Decisions decisions;
  OddsList odds;  ///< By option.

  [[nodiscard]] std::size_t option(const Strategy& strategy) const {
    std::size_t bits = 0;
    for (std::size_t i = 0; i < decisions.size(); ++i) {
      if (strategy[decisions[i]] == 1) bits |= std::size_t{1} << i;
    }
    return bits;
  }
};

using Coin = BasicCoin<std::vector<std::uint32_t>, std::vector<Odds>>;
using CoinView = BasicCoin<std::span<const std::uint32_t>, std::span<const Odds>>;

/// Whether each decision raises the chance, and by no more when others are true as well.
[[nodiscard]] bool has_diminishing_returns(std::span<const Odds> odds);

/// A chance with its complement, which is exact for a decimal.
[[nodiscard]] Odds odds_of(double chance);

/// Many coins in flat arrays. Those that are added as plain chances share equal odds, so that a
/// network of millions of links takes 12 bytes for each.
class Coins {
 public:
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  /// Adding a coin invalidates the views.
  [[nodiscard]] CoinView operator[](std::size_t coin) const {
    const std::size_t count = starts_[coin + 1].decision - starts_[coin].decision;
    return {{decisions_.data() + starts_[coin].decision, count},
            {odds_.data() + starts_[coin].odds, std::size_t{1} << count}};
  }
  [[nodiscard]] std::vector<Coin> copies() const;

  /// These three are for a coin with at most one decision.
  [[nodiscard]] std::uint32_t decision(std::size_t coin) const {
    const std::uint32_t first = starts_[coin].decision;
    return first == starts_[coin + 1].decision ? no_decision : decisions_[first];
  }
  [[nodiscard]] double chance(std::size_t coin) const {
    return static_cast<double>((*this)[coin].odds.front().on);
  }
  [[nodiscard]] double raised(std::size_t coin) const {
    return static_cast<double>((*this)[coin].odds.back().on);
  }

  void reserve(std::size_t count) { starts_.reserve(count + 1); }
  void push_back(const Coin& coin);
  /// It has the chance `raised` once the decision, if it has one, is true.
  void push_back(double chance, std::uint32_t decision = no_decision, double raised = 0);

 private:
  struct Start {
    std::uint32_t decision;
    std::uint32_t odds;
  };
  struct Recent {
    double chance = -1;
    double raised = -1;
    std::uint32_t odds = 0;
  };

  void close(std::size_t odds);

  std::vector<Start> starts_{1};
  std::vector<std::uint32_t> decisions_;
  std::vector<Odds> odds_;
  std::vector<Recent> recent_;  // By a hash of their chances.
};

}  // namespace oddsmith
