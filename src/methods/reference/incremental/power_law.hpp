#pragma once

#include <cstdint>
#include <vector>

#include "support/random.hpp"

namespace oddsmith::incremental {

/// By node: its neighbours, in order.
using Neighbours = std::vector<std::vector<std::uint32_t>>;

// Random simple connected graphs in which a node has degree k ≥ 2 with a probability in proportion
// to k^−2.5. As in Viger and Latapy, "Efficient and simple generation of random simple connected
// graphs with prescribed degree sequence", one graph with the degrees drawn is shuffled by swaps.

/// Requires: at least 3 nodes.
[[nodiscard]] Neighbours power_law_with_nodes(std::uint32_t nodes, Random& random);
/// Tries random numbers of nodes until the degrees add up. Requires: at least 3 edges.
[[nodiscard]] Neighbours power_law_with_edges(std::uint32_t edges, Random& random);

}  // namespace oddsmith::incremental
