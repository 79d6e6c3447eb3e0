#pragma once

#include <span>
#include <string_view>

#include "network/graph.hpp"

namespace oddsmith::network {

/// Sets `graph.says` and `graph.direction_note` from the comments and titles above a table.
void read_direction_comments(std::span<const std::string_view> lines, Graph& graph);

}  // namespace oddsmith::network
