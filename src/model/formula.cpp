#include "model/formula.hpp"

#include <algorithm>

#include "support/decimal.hpp"
#include "support/invariant.hpp"

namespace oddsmith {

NodeId Formula::add_atom(std::uint32_t origin, bool recursive) {
  nodes_.push_back({Kind::atom, recursive, origin});
  return size() - 1;
}

NodeId Formula::add_variable(std::uint32_t origin, std::span<const Probability> probabilities) {
  const auto largest = std::ranges::max_element(probabilities);
  Probability left = complement(*largest);
  Probability rounding = 0;
  for (auto other = probabilities.begin(); other != probabilities.end(); ++other) {
    if (other == largest) continue;
    left -= *other;
    rounding += 4e-16L * *other;  // As doubles, ten times 0.1 need not be exactly 1.
  }
  const auto computed = [](Probability label) { return !is_decimal(static_cast<double>(label)); };
  if (rounding > 0 && left > rounding && left < 1e-9L &&
      std::ranges::any_of(probabilities, computed))
    rounding = 2e-16L * static_cast<Probability>(probabilities.size());
  return add_variable(origin, probabilities, left > rounding ? left : 0);
}

NodeId Formula::copy_variable(const Formula& from, const Variable& variable) {
  const auto outcomes =
      std::span(from.probabilities_).subspan(from.nodes_[variable.first].last, variable.count);
  return add_variable(from.origin(variable.first), outcomes, from.leftover(variable));
}

NodeId Formula::add_variable(std::uint32_t origin, std::span<const Probability> probabilities,
                             Probability leftover) {
  const NodeId first = size();
  Odds any{0, leftover};
  for (const Probability probability : probabilities) {
    ensure(probability >= 0, "no outcome has a negative probability");
    any.on += probability;
    nodes_.push_back({Kind::outcome, false, origin, static_cast<std::uint32_t>(variables_.size()),
                      static_cast<std::uint32_t>(probabilities_.size())});
    // The two sides of a coin must add up to 1 as they are stored.
    probabilities_.push_back(probabilities.size() == 1 && leftover < 0.5L ? 1 - leftover
                                                                          : probability);
  }
  ensure(any.is_sound(), "the outcomes of a variable add up to 1");
  variables_.push_back({first, size() - first});
  leftovers_.push_back(leftover);
  return first;
}

NodeId Formula::add_target(std::uint32_t event) {
  nodes_.push_back({Kind::target, false, 0, event});
  return size() - 1;
}

NodeId Formula::add_decision(std::uint32_t origin) {
  nodes_.push_back({Kind::decision, false, origin, static_cast<std::uint32_t>(decisions_.size())});
  decisions_.push_back(size() - 1);
  return size() - 1;
}

void Formula::add_rule(NodeId head, std::span<const Literal> body) {
  const auto rule = static_cast<std::uint32_t>(rules_.size());
  rules_.push_back({static_cast<std::uint32_t>(literals_.size()),
                    static_cast<std::uint32_t>(body.size()), no_rule});
  literals_.insert(literals_.end(), body.begin(), body.end());
  Node& atom = nodes_[head];
  (atom.first == no_rule ? atom.first : rules_[atom.last].next) = rule;
  atom.last = rule;
}

Odds Formula::odds(NodeId outcome) const {
  const Probability on = probability(outcome);
  if (on <= 0.5L) return {on, 1 - on};
  const Variable& variable = variables_[variable_of(outcome)];
  Probability off = leftover(variable);
  for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
    off += node == outcome ? 0 : probability(node);
  return {on, off};
}

}  // namespace oddsmith
