#include "model/coin.hpp"

#include <bit>
#include <cassert>

#include "support/decimal.hpp"

namespace oddsmith {

Odds odds_of(double chance) {
  const Probability off = complement(chance);
  return {off < 0.5L ? 1 - off : chance, off};
}

void Coins::close(std::size_t odds) {
  starts_.back().odds = static_cast<std::uint32_t>(odds);
  starts_.emplace_back().decision = static_cast<std::uint32_t>(decisions_.size());
}

void Coins::push_back(const Coin& coin) {
  assert(coin.odds.size() == std::size_t{1} << coin.decisions.size());
  decisions_.insert(decisions_.end(), coin.decisions.begin(), coin.decisions.end());
  close(odds_.size());
  odds_.insert(odds_.end(), coin.odds.begin(), coin.odds.end());
}

void Coins::push_back(double chance, std::uint32_t decision, double raised) {
  constexpr unsigned hash_bits = 9;
  const bool is_decided = decision != no_decision && raised != chance;
  if (is_decided) decisions_.push_back(decision);
  if (!is_decided) raised = chance;
  if (recent_.empty()) recent_.resize(1U << hash_bits);
  const std::uint64_t key = std::bit_cast<std::uint64_t>(chance + 3 * raised);
  Recent& recent = recent_[(key ^ key >> 32U) * 0x9E3779B97F4A7C15ULL >> (64 - hash_bits)];
  if (recent.chance != chance || recent.raised != raised) {
    recent = {chance, raised, static_cast<std::uint32_t>(odds_.size())};
    odds_.push_back(odds_of(chance));
    if (is_decided) odds_.push_back(odds_of(raised));
  }
  close(recent.odds);
}

std::vector<Coin> Coins::copies() const {
  std::vector<Coin> coins;
  coins.reserve(size());
  for (std::size_t index = 0; index < size(); ++index) {
    const auto [decisions, odds] = (*this)[index];
    coins.push_back({{decisions.begin(), decisions.end()}, {odds.begin(), odds.end()}});
  }
  return coins;
}

bool has_diminishing_returns(std::span<const Odds> odds) {
  for (std::size_t base = 0; base < odds.size(); ++base) {
    for (std::size_t first = 1; first < odds.size(); first *= 2) {
      if ((base & first) != 0) continue;
      if (odds[base | first] < odds[base]) return false;
      const Probability gain = odds[base | first].on - odds[base].on;
      for (std::size_t second = 1; second < first; second *= 2) {
        const Probability both = odds[base | first | second].on;
        if (both - odds[base | second].on > gain + 1e-17L * both) return false;
      }
    }
  }
  return true;
}

}  // namespace oddsmith
