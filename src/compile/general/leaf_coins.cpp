#include "compile/general/leaf_coins.hpp"

#include <numeric>

namespace oddsmith {

LeafCoins::LeafCoins(const Formula& formula, const LeafOrder& order, const Limits& limits)
    : codes_(formula.size()) {
  Ticker ticker(limits);
  for (const NodeId leaf : order) {
    ticker.tick();
    const auto first_coin = static_cast<std::uint32_t>(coins.size());
    if (formula.kind(leaf) == Formula::Kind::decision) {
      codes_[leaf] = {first_coin, 0, 2};
      coins.push_back(decision_coin(formula.decision_of(leaf)));
    } else {
      const Formula::Variable& variable = formula.variables()[formula.variable_of(leaf)];
      std::vector<Probability> masses;
      for (NodeId i = 0; i < variable.count; ++i) masses.push_back(formula.probability(leaf + i));
      if (const Probability none = formula.leftover(variable); none > 0) masses.push_back(none);
      for (NodeId i = 0; i < variable.count; ++i)
        codes_[leaf + i] = {first_coin, i, static_cast<std::uint32_t>(masses.size())};
      add_coins(masses);
    }
    leaves.resize(coins.size(), leaf);
  }
}

void LeafCoins::add_coins(std::span<const Probability> masses) {
  if (masses.size() < 2) return;
  const std::size_t half = masses.size() / 2;
  const Probability on = std::accumulate(masses.begin(), masses.begin() + half, 0.0L);
  const Probability off = std::accumulate(masses.begin() + half, masses.end(), 0.0L);
  coins.push_back({{}, {on + off > 0 ? Odds{on, off}.normalised() : Odds()}});
  add_coins(masses.first(half));
  add_coins(masses.subspan(half));
}

}  // namespace oddsmith
