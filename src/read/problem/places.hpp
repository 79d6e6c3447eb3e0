#pragma once

#include "oddsmith/network.hpp"
#include "read/network/graph.hpp"

namespace oddsmith {

/// Whether the nodes have attributes for both coordinates.
[[nodiscard]] bool has_coordinates(const network::Graph& graph);

/// Gives each pick its shape, where that is known, and the result its `crs`.
void place_plan(const network::Graph& graph, NetworkResult& result);

}  // namespace oddsmith
