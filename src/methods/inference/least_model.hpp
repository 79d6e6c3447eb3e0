#pragma once

#include <algorithm>
#include <utility>

#include "model/dependencies.hpp"

namespace oddsmith::inference {

/// Evaluates the atoms of a formula in several worlds at once, one to a bit of `bits`, which go by
/// node and hold the outcomes. `negated` gives the bits of a node's negation.
template <class Bits, class Negate>
void fill_least_model(const Formula& formula, const Dependencies& dependencies, Bits all,
                      Negate negated, std::vector<Bits>& bits, Ticker& ticker) {
  const auto update = [&](NodeId node) {
    ticker.tick();
    Bits found = 0;
    for (const std::span<const Literal> body : formula.rules(node)) {
      Bits holds = all & ~found;
      for (std::size_t i = 0; i < body.size() && holds != 0; ++i)
        holds &= body[i].negated() ? negated(bits[body[i].node()]) : bits[body[i].node()];
      found |= holds;
    }
    return std::exchange(bits[node], found) != found;
  };
  bits[always.node()] = all;
  for (std::uint32_t index = 0; index < dependencies.group_count(); ++index) {
    const std::span<const NodeId> group = dependencies.group(index);
    if (formula.kind(group[0]) != Formula::Kind::atom) continue;
    for (const NodeId node : group) bits[node] = 0;
    // Each way in turn, so that a chain takes few rounds whichever way it runs.
    while (std::ranges::count_if(group, update) > 0 && dependencies.cyclic(index) &&
           std::count_if(group.rbegin(), group.rend(), update) > 0) {
    }
  }
}

}  // namespace oddsmith::inference
