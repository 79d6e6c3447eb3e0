#pragma once

#include <cstdint>
#include <vector>

#include "read/network/lists.hpp"

namespace oddsmith {

/// The nodes, or the positions of the edges, of a plan: the JSON or CSV that a network command
/// writes, or one pick a line. Throws: Error.
[[nodiscard]] std::vector<std::uint32_t> read_plan(const Source& file, bool of_nodes,
                                                   network::ListReader& lists);

}  // namespace oddsmith
