#pragma once

#include "read/network/sheet.hpp"

/// Columns that say which way an edge leads, such as `directed`, `oneway` and Gephi's `Type`.
namespace oddsmith::network {

/// Whether the edges have a column that may be one, and that is not used yet.
[[nodiscard]] bool has_direction_column(const Graph& graph);

/// Gives each edge the direction that such a column says.
/// Throws: Error if a cell is not clear, or is at odds with another column or the file's format.
void obey_direction_columns(Graph& graph, const Limits& limits);

}  // namespace oddsmith::network
