#include "methods/inference/worlds.hpp"

#include <cmath>

#include "methods/inference/least_model.hpp"

namespace oddsmith::inference {
namespace {

std::vector<Literal> events_of(const Model& model) {
  std::vector<Literal> events;
  for (const auto* list : {&model.queries, &model.evidence}) {
    for (const NamedEvent& each : *list) events.push_back(each.event);
  }
  return events;
}

}  // namespace

Worlds::Worlds(const Model& model, std::uint64_t seed, const Limits& limits)
    : model_(model),
      dependencies_(model.formula, events_of(model), limits),
      random_(Random(seed).next()),
      ticker_(limits),
      bits_(model.formula.size()),
      chances_(bits_.size()) {
  for (const Formula::Variable& variable : model.formula.variables()) {
    Probability rest = model.formula.leftover(variable);
    for (NodeId node = variable.first + variable.count; node-- > variable.first;) {
      rest += model.formula.probability(node);
      chances_[node] = rest > 0 ? model.formula.probability(node) / rest : 0;
    }
  }
}

/// Compares each world's own random fraction with the chance, digit by digit, until all are
/// settled.
std::uint64_t Worlds::toss(Probability chance, std::uint64_t worlds) {
  if (chance >= 1) return worlds;
  std::uint64_t below = 0;
  for (auto digits = static_cast<std::uint64_t>(chance * 0x1p64L); digits != 0 && worlds != 0;
       digits <<= 1U) {
    const std::uint64_t ones = random_.next();
    const bool is_one = (digits >> 63U) != 0;
    below |= is_one ? worlds & ~ones : 0;
    worlds &= is_one ? ones : ~ones;
  }
  return below;
}

std::uint64_t Worlds::draw() {
  constexpr std::uint64_t all = ~std::uint64_t{0};
  ticker_.tick();
  for (const Formula::Variable& variable : model_.formula.variables()) {
    ticker_.tick();
    std::uint64_t open = all;
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
      open &= ~(bits_[node] = toss(chances_[node], open));
  }
  fill_least_model(model_.formula, dependencies_, all, std::bit_not(), bits_, ticker_);
  std::uint64_t kept = all;
  for (const NamedEvent& known : model_.evidence) kept &= holds(known.event);
  return kept;
}

}  // namespace oddsmith::inference
