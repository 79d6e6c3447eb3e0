#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "methods/branching/relaxation.hpp"
#include "support/limits.hpp"

namespace oddsmith::branching {

/// Bounds a slot over the completions of a partial strategy, by letting each gate that reads an
/// open decision take it the way that suits that gate. Every gate gets one value for each number of
/// open decisions that may still be made true below it.
///
/// Requires: the circuit is not a network's, so that each decision is one coin, which gates read
/// only as off × low + on × high and at most once on any way down.
template <class Number>
class Extremes {
 public:
  /// With more picks left than this, their number is ignored: it would cost more than it prunes.
  static constexpr std::size_t max_picks = 15;

  Extremes(const Compiled& compiled, const Limits& limits)
      : compiled_(compiled), limits_(limits), decision_of_(compiled.circuit.weight(0), none) {
    for (std::size_t index = 0; index < compiled.coins.size(); ++index) {
      const Coin& coin = compiled.coins[index];
      if (!coin.decisions.empty()) decision_of_[Circuit::off(index)] = coin.decisions[0];
    }
  }

  Number most(Slot slot, std::span<const Weighted> weights, const Partial& partial,
              std::size_t picks) {
    return sweep(slot, weights, partial, picks, [](Number a, Number b) { return a < b ? b : a; });
  }
  Number least(Slot slot, std::span<const Weighted> weights, const Partial& partial,
               std::size_t picks) {
    return sweep(slot, weights, partial, picks, [](Number a, Number b) { return b < a ? b : a; });
  }

 private:
  static constexpr std::uint32_t none = 0xFFFFFFFFU;
  void set_inputs(std::span<const Weighted> weights) {
    const Circuit& circuit = compiled_.circuit;
    grow_within(limits_, values_, circuit.size() * levels_);
    std::fill_n(at(Circuit::one), levels_, Number(1));
    std::fill_n(at(circuit.weight(0)), compiled_.event_count * levels_, Number());
    for (const auto [event, weight] : weights) {
      std::fill_n(at(circuit.weight(event)), levels_, Number(weight));
    }
    for (std::size_t index = 0; index < compiled_.coins.size(); ++index) {
      const Odds& odds = compiled_.coins[index].odds[0];
      std::fill_n(at(Circuit::off(index)), levels_, Number(odds.off));
      std::fill_n(at(Circuit::on(index)), levels_, Number(odds.on));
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
    set_inputs(weights);
    Ticker ticker(limits_);
    for (Slot gate = circuit.gates().begin; gate <= slot; ++gate) {
      ticker.tick();
      const std::span<const Product> products = circuit.products(gate);
      Number* out = at(gate);
      const Slot first = products.empty() ? Circuit::one : products[0].left;
      const std::uint32_t decision = first < decision_of_.size() ? decision_of_[first] : none;
      if (decision == none) {
        std::fill_n(out, levels_, Number());
        for (const auto [left, right] : products) {
          for (std::size_t i = 0; i < levels_; ++i) out[i] += at(left)[i] * at(right)[i];
        }
        // Primes that exclude each other can all be at their best here, and the excess would grow
        // from gate to gate until it overflowed.
        for (std::size_t i = 0; sentential_ && gate != compiled_.root && i < levels_; ++i)
          out[i] = std::min(out[i], Number(1));
        continue;
      }
      std::copy_n(at(products[partial[decision] == 1 ? 1 : 0].right), levels_, out);
      if (partial[decision] != open) continue;
      const Number* high = at(products[1].right);
      for (std::size_t i = price; i < levels_; ++i) out[i] = better(out[i], high[i - price]);
    }
    return at(slot)[levels_ - 1];
  }

  Number* at(Slot slot) { return values_.data() + slot * levels_; }

  const Compiled& compiled_;
  const Limits& limits_;
  bool sentential_ = compiled_.diagram == "sdd";  // Then each gate but the root is a probability.
  std::size_t levels_ = 1;
  std::vector<Number> values_;
  std::vector<std::uint32_t> decision_of_;  // By slot, for the "off" side of a decision's coin.
};

}  // namespace oddsmith::branching
