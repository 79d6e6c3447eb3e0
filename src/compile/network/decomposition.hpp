#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compile/network/sites.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// A binary tree over sites. Nodes below the number of sites are those sites; the next ones are the
/// joins, each after its children, so that the last node is the root.
struct Decomposition {
  struct Join {
    std::uint32_t left;
    std::uint32_t right;
  };
  std::vector<Join> joins;
  double products = 0;  ///< An estimate of the size of its circuit.
};

struct DecompositionEffort {
  /// How many moves of the search it is worth spending to save one product of the circuit.
  double moves_per_product = 0.1;
  std::uint64_t seed = 0;
};

/// Looks for the tree with the smallest circuit, for a time in proportion to that circuit's size.
/// Throws: Unfit if the network is far too wide for any circuit.
[[nodiscard]] Decomposition decompose(const Network& network, std::span<const Site> sites,
                                      const DecompositionEffort& effort, const Limits& limits);

}  // namespace oddsmith
