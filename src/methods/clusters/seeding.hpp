#pragma once

#include <vector>

#include "compile/clusters/percolation.hpp"

namespace oddsmith::clusters {

/// A choice of seeds within a budget, so as to reach the most weight. Seed i is decision i.
struct Seeding {
  struct Seed {
    Vertex vertex;  ///< No other seed has it.
    Odds fed;       ///< The vertex's odds once the seed is chosen. Never below those in `graph`.
    double cost;
  };

  Percolation graph;
  std::vector<Seed> seeds;

  [[nodiscard]] double cost(const Strategy& strategy) const {
    double sum = 0;
    for (std::size_t i = 0; i < seeds.size(); ++i) sum += strategy[i] == 1 ? seeds[i].cost : 0;
    return sum;
  }
};

}  // namespace oddsmith::clusters
