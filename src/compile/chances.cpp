#include "compile/chances.hpp"

#include <algorithm>
#include <cfenv>
#include <cmath>

#include "circuit/sweep.hpp"
#include "support/invariant.hpp"

namespace oddsmith {
namespace {

/// Each event's probability together with the evidence, and last that of the evidence.
template <class Number>
std::vector<Number> joint_chances(const Compiled& compiled, const Strategy& strategy) {
  std::vector<Number> values = inputs_under<Number>(compiled, strategy);
  sweep_values(compiled.circuit, values);
  const std::vector<Number> gradient = sweep_gradient(compiled.circuit, compiled.root, values);
  const auto weights = gradient.begin() + compiled.circuit.weight(0);
  std::vector<Number> joint(weights, weights + compiled.event_count);
  joint.push_back(values[compiled.evidence.value_or(Circuit::one)]);
  return joint;
}

}  // namespace

std::optional<std::vector<Wide>> event_chances(const Compiled& compiled, const Strategy& strategy) {
  std::feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
  const std::vector<double> plain = joint_chances<double>(compiled, strategy);
  const bool underflow = std::fetestexcept(FE_UNDERFLOW) != 0;
  std::vector<Wide> chances;
  // The weights of a Markov network may be of any size.
  if (std::fetestexcept(FE_OVERFLOW) != 0 ||
      (underflow && std::ranges::any_of(plain, [](double chance) { return chance < 1e-280; }))) {
    chances = joint_chances<Wide>(compiled, strategy);
  } else {
    for (const double chance : plain) chances.emplace_back(chance);
  }
  const Wide evidence = chances.back();
  chances.pop_back();
  if (evidence.is_zero()) return std::nullopt;
  for (Wide& chance : chances) {
    chance = chance / evidence;
    ensure(chance.value() <= 1 + 1e-6L, "a probability is at most 1");
    if (chance.value() > 1) chance = Wide(1);  // Rounding.
  }
  return chances;
}

Wide wide_evidence_chance(const Compiled& compiled, const Strategy& strategy) {
  const double plain = evidence_chance(compiled, strategy);
  if (plain > 1e-280 && plain < 1e280) return Wide(plain);
  std::vector<Wide> values = inputs_under<Wide>(compiled, strategy);
  sweep_values(compiled.circuit, values);
  return values[compiled.evidence.value_or(Circuit::one)];
}

double evidence_chance(const Compiled& compiled, const Strategy& strategy) {
  if (!compiled.evidence) return 1;
  std::vector<double> values = inputs_under<double>(compiled, strategy);
  sweep_values(compiled.circuit, values);
  return values[*compiled.evidence];
}

namespace {

struct Sweep {
  std::vector<double> values;
  std::vector<double> gradient;
};

Sweep sweep_for(const Compiled& compiled, const Form& form, const Strategy& strategy) {
  std::vector<double> values = inputs_under<double>(compiled, strategy);
  for (const auto [event, weight] : form.events) values[compiled.circuit.weight(event)] = weight;
  sweep_values(compiled.circuit, values);
  std::vector<double> gradient = sweep_gradient(compiled.circuit, compiled.root, values);
  return {std::move(values), std::move(gradient)};
}

}  // namespace

std::vector<double> coin_slopes(const Compiled& compiled, const Form& form,
                                const Strategy& strategy) {
  const std::vector<double> gradient = sweep_for(compiled, form, strategy).gradient;
  std::vector<double> slopes;
  for (std::size_t coin = 0; coin < compiled.coins.size(); ++coin)
    slopes.push_back(gradient[Circuit::on(coin)] - gradient[Circuit::off(coin)]);
  return slopes;
}

std::vector<double> flip_effects(const Compiled& compiled, const Form& form,
                                 const Strategy& strategy) {
  const auto [values, gradient] = sweep_for(compiled, form, strategy);
  const double evidence = std::max(1e-300, values[compiled.evidence.value_or(Circuit::one)]);
  std::vector<double> effects(strategy.size());
  for (const auto [decision, weight] : form.decisions)
    effects[decision] = strategy[decision] == 1 ? -weight : weight;
  for (std::size_t index = 0; index < compiled.coins.size(); ++index) {
    const Coin& coin = compiled.coins[index];
    const std::size_t option = coin.option(strategy);
    for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
      const auto rise =
          static_cast<double>(coin.odds[option ^ 1U << bit].on - coin.odds[option].on);
      const double effect = rise * (gradient[Circuit::on(index)] - gradient[Circuit::off(index)]);
      if (std::abs(effect) > 1e-14 * std::abs(values[compiled.root]))
        effects[coin.decisions[bit]] += effect / evidence;
    }
  }
  return effects;
}

std::vector<double> as_doubles(const std::vector<Wide>& chances) {
  std::vector<double> plain;
  plain.reserve(chances.size());
  for (const Wide& chance : chances) plain.push_back(static_cast<double>(chance.value()));
  return plain;
}

}  // namespace oddsmith
