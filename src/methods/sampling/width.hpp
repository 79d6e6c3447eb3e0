#pragma once

#include <utility>
#include <vector>

#include "model/network.hpp"
#include "support/limits.hpp"

namespace oddsmith::sampling {

/// An estimate from above of a graph's treewidth, by minimum-degree elimination, or `cap` + 1 if
/// that is over `cap`. Cost: about linear in the edges, times the square of the cap at worst.
[[nodiscard]] int estimate_width(std::size_t vertices,
                                 const std::vector<std::pair<Vertex, Vertex>>& edges, int cap,
                                 const Limits& limits);

}  // namespace oddsmith::sampling
