#pragma once

#include "network/graph.hpp"
#include "oddsmith/network.hpp"
#include "table/number.hpp"

namespace oddsmith {

/// The problem's network with its direction settled, its repeated rows dealt with and its tables
/// joined on. Throws: Error.
[[nodiscard]] network::Graph load_network(const NetworkProblem& problem, const Limits& limits);

/// Throws: a usage Error.
[[nodiscard]] table::Decimal decimal_mark(const NetworkInput& input);

}  // namespace oddsmith
