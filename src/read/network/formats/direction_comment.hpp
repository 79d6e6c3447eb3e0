#pragma once

#include <span>
#include <string_view>

#include "oddsmith/source.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

/// Sets what the graph says of direction from the comments and titles above its table, which are
/// views of `source`. Only the fixed headers of SNAP and KONECT declare it. Any other line that
/// mentions it is not interpreted, and leaves it unclear.
void read_direction_comments(const Source& source, std::span<const std::string_view> lines,
                             Graph& graph);

}  // namespace oddsmith::network
