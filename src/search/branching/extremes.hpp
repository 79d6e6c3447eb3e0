#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "search/branching/relaxation.hpp"
#include "support/limits.hpp"

namespace oddsmith::branching {

/// Bounds a slot of a decision diagram's circuit over the completions of a partial strategy, by
/// letting each node take an open decision the way that suits it. Every node gets one value for
/// each number of open decisions that may still be made true below it.
///
/// Requires: a coin has at most one decision and a decision one coin; a gate that reads a coin is
/// off × low + on × high; no other gate multiplies two gates that depend on the same decision.
template <class Number>
class Extremes {
 public:
  /// With more picks left than this, their number is ignored: it would cost more than it prunes.
  static constexpr std::size_t max_picks = 15;

  Extremes(const Compiled& compiled, const Limits& limits) : compiled_(compiled), limits_(limits) {}

  Number most(Slot slot, std::span<const Weighted> weights, const Partial& partial,
              std::size_t picks) {
    return sweep(slot, weights, partial, picks, [](Number a, Number b) { return a < b ? b : a; });
  }
  Number least(Slot slot, std::span<const Weighted> weights, const Partial& partial,
               std::size_t picks) {
    return sweep(slot, weights, partial, picks, [](Number a, Number b) { return b < a ? b : a; });
  }

 private:
  /// A coin's odds without and with its open decision.
  struct Choice {
    Number off[2];
    Number on[2];
    bool is_open;
  };

  void set_inputs(std::span<const Weighted> weights, const Partial& partial) {
    const Circuit& circuit = compiled_.circuit;
    if (values_.size() < circuit.size() * levels_) {
      limits_.reserve(circuit.size() * levels_ * sizeof(Number));
      values_.resize(circuit.size() * levels_);
    }
    std::fill_n(at(Circuit::one), levels_, Number(1));
    std::fill_n(at(circuit.weight(0)), compiled_.event_count * levels_, Number());
    for (const auto [event, weight] : weights) {
      std::fill_n(at(circuit.weight(event)), levels_, Number(weight));
    }
    choices_.resize(compiled_.coins.size());
    for (std::size_t index = 0; index < choices_.size(); ++index) {
      const Coin& coin = compiled_.coins[index];
      const Odds& without = coin.odds[coin.option(partial)];
      choices_[index] = {{Number(without.off), Number(coin.odds.back().off)},
                         {Number(without.on), Number(coin.odds.back().on)},
                         !coin.decisions.empty() && partial[coin.decisions[0]] == open};
    }
  }

  template <class Better>
  Number sweep(Slot slot, std::span<const Weighted> weights, const Partial& partial,
               std::size_t picks, Better better) {
    const Circuit& circuit = compiled_.circuit;
    const bool rationed =
        picks <= max_picks && picks < static_cast<std::size_t>(std::ranges::count(partial, open));
    const std::size_t price = rationed ? 1 : 0;
    levels_ = rationed ? picks + 1 : 1;
    set_inputs(weights, partial);
    Ticker ticker(limits_);
    for (Slot gate = circuit.gates().begin; gate <= slot; ++gate) {
      ticker.tick();
      const std::span<const Product> products = circuit.products(gate);
      Number* out = at(gate);
      if (products.empty() || products[0].left == Circuit::one ||
          products[0].left >= circuit.weight(0)) {
        std::fill_n(out, levels_, Number());
        for (const auto [left, right] : products) {
          for (std::size_t i = 0; i < levels_; ++i) out[i] += at(left)[i] * at(right)[i];
        }
        continue;
      }
      const Choice& choice = choices_[(products[0].left - 1) / 2];
      const Number* low = at(products[0].right);
      const Number* high = at(products[1].right);
      for (std::size_t i = 0; i < levels_; ++i)
        out[i] = choice.off[0] * low[i] + choice.on[0] * high[i];
      if (!choice.is_open) continue;
      for (std::size_t i = price; i < levels_; ++i) {
        out[i] = better(out[i], choice.off[1] * low[i - price] + choice.on[1] * high[i - price]);
      }
    }
    return at(slot)[levels_ - 1];
  }

  Number* at(Slot slot) { return values_.data() + slot * levels_; }

  const Compiled& compiled_;
  const Limits& limits_;
  std::size_t levels_ = 1;
  std::vector<Number> values_;
  std::vector<Choice> choices_;
};

}  // namespace oddsmith::branching
