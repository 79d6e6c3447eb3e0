#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "oddsmith/source.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

/// A list of a network's nodes under a header with a column such as `node`, with a self loop for
/// each row; nothing if it has no such header. Throws: Error if the first row may be either.
[[nodiscard]] std::optional<Graph> read_node_table(
    const Source& source, const std::function<bool(std::string_view)>& is_node,
    const Limits& limits);

}  // namespace oddsmith::network
