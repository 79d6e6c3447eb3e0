#pragma once

#include <optional>

#include "read/network/graph.hpp"

namespace oddsmith::network {

/// Gives each edge its direction: by `directed` if that is set, else by a column that says it, else
/// by what the file declares. Throws: Error if it is in doubt.
void settle_direction(Graph& graph, std::optional<bool> directed, const Limits& limits);

}  // namespace oddsmith::network
