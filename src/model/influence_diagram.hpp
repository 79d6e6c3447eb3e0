#pragma once

#include <cstdint>
#include <vector>

#include "model/belief_network.hpp"

namespace oddsmith {

/// A belief network in which some units are decided. Where its tables hold evidence, expectations
/// are given that.
struct InfluenceDiagram {
  /// It has a slot for each case of its parents, of which the first varies fastest.
  struct Decision {
    std::uint32_t unit = 0;
    std::vector<std::uint32_t> parents = {};
  };
  /// The expectation of the sum of some tables, whose entries may be negative.
  struct Sum {
    std::vector<BeliefNetwork::Table> terms = {};
    double floor = 0;  ///< Of a constraint.
  };
  /// A value for each slot of each decision in turn.
  using Policy = std::vector<std::uint32_t>;

  BeliefNetwork beliefs;
  /// Each after those that it descends from. If any has parents, there is no evidence.
  std::vector<Decision> decisions;
  /// The first is maximised, and the others are constraints.
  std::vector<Sum> sums{1};

  [[nodiscard]] std::size_t slots_of(const Decision& decision) const {
    std::size_t count = 1;
    for (const std::uint32_t parent : decision.parents) count *= beliefs.units[parent].values;
    return count;
  }
};

}  // namespace oddsmith
