#pragma once

#include "read/network/formats/edge_table.hpp"
#include "read/network/formats/json_tree.hpp"

namespace oddsmith::network {

/// Each fills a graph that knows its file. Throws: Error.
void read_node_link(JsonTree::Value document, const TableLayout& layout, Graph& graph,
                    const Limits& limits);
/// A document is a feature, or a collection or list of them.
void read_features(const std::vector<JsonTree::Value>& documents, const TableLayout& layout,
                   Graph& graph, const Limits& limits);

}  // namespace oddsmith::network
