#pragma once

#include <optional>
#include <vector>

#include "compile/compiled.hpp"
#include "model/goal.hpp"
#include "support/wide.hpp"

namespace oddsmith {

/// The values of a circuit's inputs under a strategy, with all weights 0.
template <class Number>
[[nodiscard]] std::vector<Number> inputs_under(const Compiled& compiled, const Strategy& strategy) {
  std::vector<Number> values(compiled.circuit.size());
  values[Circuit::one] = Number(1);
  for (std::size_t index = 0; index < compiled.coins.size(); ++index) {
    const Coin& coin = compiled.coins[index];
    const Odds& odds = coin.odds[coin.option(strategy)];
    values[Circuit::on(index)] = Number(odds.on);
    values[Circuit::off(index)] = Number(odds.off);
  }
  return values;
}

/// P(event | strategy, evidence) for each event, or nothing if the evidence is impossible.
/// Cost: one sweep each way, and two more with wide exponents if a probability is tiny.
[[nodiscard]] std::optional<std::vector<Wide>> event_chances(const Compiled& compiled,
                                                             const Strategy& strategy);

/// P(evidence | strategy), in doubles. Cost: one sweep.
[[nodiscard]] double evidence_chance(const Compiled& compiled, const Strategy& strategy);

/// Likewise, however small it is.
[[nodiscard]] Wide wide_evidence_chance(const Compiled& compiled, const Strategy& strategy);

/// By coin: the form with it on, less the form with it off. Requires: no evidence.
[[nodiscard]] std::vector<double> coin_slopes(const Compiled& compiled, const Form& form,
                                              const Strategy& strategy);

/// By decision: what flipping it alone adds to `form`. It is exact for a decision with one coin,
/// where the evidence depends on none, and else right to first order. Effects within rounding are
/// 0.
[[nodiscard]] std::vector<double> flip_effects(const Compiled& compiled, const Form& form,
                                               const Strategy& strategy);

[[nodiscard]] std::vector<double> as_doubles(const std::vector<Wide>& chances);

}  // namespace oddsmith
