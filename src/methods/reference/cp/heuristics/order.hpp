#pragma once

#include <cstdint>
#include <vector>

#include "methods/reference/cp/settings.hpp"
#include "model/network/network.hpp"
#include "support/limits.hpp"

namespace oddsmith::cp {

/// Whether the heuristic scores the vertices and edges of a network.
[[nodiscard]] bool needs_network(Heuristic heuristic);

/// All decisions in the order of such a heuristic. Where they only choose sources, a decision has
/// the scores of its vertices, and otherwise those of its edges.
[[nodiscard]] std::vector<std::uint32_t> network_order(const Network& network,
                                                       std::size_t decisions,
                                                       const BranchSettings& settings,
                                                       std::uint64_t seed, const Limits& limits);

}  // namespace oddsmith::cp
