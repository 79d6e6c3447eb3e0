#include "methods/inference/worlds.hpp"

#include <cmath>

#include "methods/inference/least_model.hpp"

namespace oddsmith::inference {
namespace {

constexpr std::uint64_t every_world = ~std::uint64_t{0};

std::vector<Literal> events_of(const Model& model) {
  std::vector<Literal> events;
  for (const auto* list : {&model.queries, &model.evidence}) {
    for (const NamedEvent& each : *list) events.push_back(each.event);
  }
  return events;
}

/// With its chance. The node is 0 if that is to have none of them.
std::pair<Probability, NodeId> likeliest_outcome(const Formula& formula,
                                                 const Formula::Variable& variable) {
  std::pair<Probability, NodeId> best{formula.leftover(variable), 0};
  for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
    best = std::max(best, {formula.probability(node), node});
  return best;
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
  ticker_.tick();
  for (const Formula::Variable& variable : model_.formula.variables()) {
    ticker_.tick();
    std::uint64_t open = every_world;
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
      open &= ~(bits_[node] = toss(chances_[node], open));
  }
  return derive();
}

std::uint64_t Worlds::derive() {
  fill_least_model(model_.formula, dependencies_, every_world, std::bit_not(), bits_, ticker_);
  std::uint64_t kept = every_world;
  for (const NamedEvent& known : model_.evidence) kept &= holds(known.event);
  return kept;
}

void Worlds::climb(std::uint64_t kept) {
  std::vector<Formula::Variable> variables(model_.formula.variables().begin(),
                                           model_.formula.variables().end());
  for (std::size_t left = variables.size(); left > 0; --left) {
    std::swap(variables[left - 1], variables[random_.below(left)]);
    const Formula::Variable& variable = variables[left - 1];
    const std::span<std::uint64_t> own = std::span(bits_).subspan(variable.first, variable.count);
    const std::vector<std::uint64_t> before(own.begin(), own.end());
    const NodeId best = likeliest_outcome(model_.formula, variable).second;
    const auto move = [&](std::uint64_t worlds) {
      for (NodeId i = 0; i < variable.count; ++i)
        own[i] = variable.first + i == best ? before[i] | worlds : before[i] & ~worlds;
    };
    move(kept);
    if (!std::ranges::equal(own, before)) move(kept & derive());
  }
  derive();
}

double Worlds::log_chance(int world) const {
  Probability sum = 0;
  for (const Formula::Variable& variable : model_.formula.variables()) {
    Probability own = model_.formula.leftover(variable);
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
      own = (bits_[node] >> world & 1U) != 0 ? model_.formula.probability(node) : own;
    sum += std::log(own);
  }
  return static_cast<double>(sum);
}

double Worlds::greatest_log_chance() const {
  Probability sum = 0;
  for (const Formula::Variable& variable : model_.formula.variables())
    sum += std::log(likeliest_outcome(model_.formula, variable).first);
  return static_cast<double>(sum);
}

}  // namespace oddsmith::inference
