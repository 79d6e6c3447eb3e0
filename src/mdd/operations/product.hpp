#pragma once

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd/operations.hpp"

namespace oddsmith::mdd {

[[nodiscard]] constexpr bool keeps(Operation operation, bool in_a, bool in_b) {
  return (static_cast<unsigned>(operation) >> ((in_a ? 2U : 0U) + (in_b ? 1U : 0U)) & 1U) != 0;
}

/// Calls `emit(value, target in a, target in b)` for each value of either node, in order.
/// Requires: both nodes are deterministic.
template <class Emit>
void merge_arcs(Arcs a, Arcs b, Emit emit) {
  const Arc* x = a.data();
  const Arc* y = b.data();
  const Arc* const x_end = x + a.size();
  const Arc* const y_end = y + b.size();
  while (x != x_end && y != y_end) {
    const bool in_a = x->value <= y->value;
    const bool in_b = y->value <= x->value;
    // Without branches, since which side is next cannot be predicted.
    emit(std::min(x->value, y->value), x->target | (Node{in_a} - 1), y->target | (Node{in_b} - 1));
    x += static_cast<int>(in_a);
    y += static_cast<int>(in_b);
  }
  for (; x != x_end; ++x) emit(x->value, x->target, none);
  for (; y != y_end; ++y) emit(y->value, none, y->target);
}

/// The reduced diagram of the pairs of nodes that a common prefix reaches.
/// Requires: the operation leaves out what is in neither; and deterministic operands, unless it is
/// the intersection.
[[nodiscard]] Mdd product(Operation operation, const Mdd& a, const Mdd& b, const Context& context);

}  // namespace oddsmith::mdd
