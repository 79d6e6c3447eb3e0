#include "compile/chances.hpp"

#include <algorithm>

#include "circuit/sweep.hpp"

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
  const std::vector<double> plain = joint_chances<double>(compiled, strategy);
  std::vector<Wide> chances;
  if (std::ranges::any_of(plain, [](double chance) { return chance < 1e-280; })) {
    chances = joint_chances<Wide>(compiled, strategy);
  } else {
    for (const double chance : plain) chances.emplace_back(chance);
  }
  const Wide evidence = chances.back();
  chances.pop_back();
  if (evidence.is_zero()) return std::nullopt;
  for (Wide& chance : chances) {
    chance = chance / evidence;
    if (chance.value() > 1) chance = Wide(1);  // Rounding.
  }
  return chances;
}

std::vector<double> as_doubles(const std::vector<Wide>& chances) {
  std::vector<double> plain;
  plain.reserve(chances.size());
  for (const Wide& chance : chances) plain.push_back(static_cast<double>(chance.value()));
  return plain;
}

}  // namespace oddsmith
