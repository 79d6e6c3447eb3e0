#pragma once

#include <vector>

#include "api/network/run.hpp"
#include "methods/sampling/problem.hpp"
#include "read/network/graph.hpp"

namespace oddsmith {

/// The links of the graph's edges, with the chances that the problem gives them. An edge makes two
/// links if its chance differs by direction. Each link's `choice` is its edge's position.
/// Adds to the graph's notes. Throws: Error, naming the row, for what is no probability.
[[nodiscard]] std::vector<sampling::Link> make_links(NetworkTask task,
                                                     const NetworkProblem& problem,
                                                     network::Graph& graph, const Limits& limits);

}  // namespace oddsmith
