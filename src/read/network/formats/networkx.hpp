#pragma once

#include "oddsmith/source.hpp"
#include "read/network/graph.hpp"

/// Edge lists as NetworkX writes them by default: `a b {'weight': 0.5}`.
namespace oddsmith::network {

/// Judged by the first row.
[[nodiscard]] bool is_networkx_list(std::string_view text);

/// Adds the edges and their attributes, and returns the comments above them. Throws: Error.
std::vector<std::string_view> read_networkx_list(const Source& source, Graph& graph,
                                                 const Limits& limits);

}  // namespace oddsmith::network
