#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "read/network/formats/edge_table.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

enum class Repeats : std::uint8_t { judge, keep, merge };

struct Tidying {
  Repeats repeats = Repeats::judge;
  const Column* probabilities = nullptr;
  /// Other columns in use. Two rows that differ in one of them are not the same edge.
  std::vector<const Column*> others;
};

/// What became of the rows that repeat another's ends.
enum class Repeated : std::uint8_t { kept, halved, merged };

/// Drops self loops, and keeps, halves or merges repeated rows, all with notes.
/// Requires: the direction is settled. Throws: Error if two rows could be one edge or two.
Repeated tidy(Graph& graph, const Tidying& tidying, const Limits& limits);

/// Adds the columns of a table with a header and one row for a node. `id` is the name or position
/// of the column of the nodes, or is empty for a usual name. A row for an unknown node is an error,
/// unless `add_nodes`.
void join_nodes(Graph& graph, const Source& table, const std::string& id, bool add_nodes,
                const Limits& limits);

/// Likewise for edges. Among rows with the same ends, the first goes to the first such edge, and so
/// on. Where repeated rows went, more rows than edges are no error. If the table may say which
/// edges lead one way, two-way edges take the order of its ends.
void join_edges(Graph& graph, const Source& table, TableLayout layout, Repeated repeated,
                const Limits& limits);

}  // namespace oddsmith::network
