#pragma once

#include "read/network/columns/rules.hpp"

/// Columns that say whether an edge or a node is in service.
namespace oddsmith::network {

/// Leaves out, with a note, the edges that such a column or --without says are not.
void obey_edge_service(Graph& graph, const ColumnRules& rules, const Limits& limits);

/// Likewise for nodes, which stay in the graph but lose their edges.
void obey_node_service(Graph& graph, const ColumnRules& rules, const Limits& limits);

/// Throws: Error if a column that is not used looks like one, but does not say it clearly.
void doubt_service(const Sheet& sheet);

}  // namespace oddsmith::network
