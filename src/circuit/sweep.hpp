#pragma once

#include <vector>

#include "circuit/circuit.hpp"

namespace oddsmith {

/// Fills the gates' values from the inputs' values. `Number` is `double` or `Wide`.
/// Cost: one multiplication and addition for each product.
template <class Number>
void sweep_values(const Circuit& circuit, std::vector<Number>& values) {
  for (Slot gate = circuit.gates().begin; gate < circuit.size(); ++gate) {
    Number sum{};
    for (const Product& product : circuit.products(gate)) {
      sum += values[product.left] * values[product.right];
    }
    values[gate] = sum;
  }
}

/// The derivative of `root` by every slot. Requires: `values` comes from `sweep_values`.
template <class Number>
[[nodiscard]] std::vector<Number> sweep_gradient(const Circuit& circuit, Slot root,
                                                 const std::vector<Number>& values) {
  std::vector<Number> gradient(circuit.size());
  gradient[root] = Number(1);
  for (Slot gate = root; gate >= circuit.gates().begin; --gate) {
    const Number factor = gradient[gate];
    for (const Product& product : circuit.products(gate)) {
      gradient[product.left] += factor * values[product.right];
      gradient[product.right] += factor * values[product.left];
    }
  }
  return gradient;
}

}  // namespace oddsmith
