#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "oddsmith/source.hpp"
#include "read/network/formats/edge_table.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

[[nodiscard]] std::vector<std::string> format_names();

/// Each reader throws Error, with the line, for a file that is not of its format.
/// `format` is one of `format_names`, or empty to go by the content.
[[nodiscard]] Graph read_graph(const Source& source, std::string format, const TableLayout& layout,
                               const Limits& limits);

[[nodiscard]] Graph read_graphml(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_gml(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_pajek(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_matrix_market(const Source& source, const Limits& limits);
/// Buses get the attributes `load` and `generator` beside their own.
[[nodiscard]] Graph read_matpower(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_gexf(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_dot(const Source& source, const Limits& limits);
/// GeoJSON, or nodes and links.
[[nodiscard]] Graph read_json(const Source& source, const TableLayout& layout,
                              const Limits& limits);
[[nodiscard]] Graph read_epanet(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_tntp(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_adjacency_matrix(const Source& source, const TableLayout& layout,
                                          const Limits& limits);
/// Nothing unless the table can only be an adjacency matrix.
[[nodiscard]] std::optional<Graph> read_evident_matrix(const Source& source,
                                                       const TableLayout& layout,
                                                       const Limits& limits);

/// TNTP's file of coordinates as CSV, with the columns node, x and y.
[[nodiscard]] Source tntp_nodes_as_table(const Source& source, const Limits& limits);

/// GeoJSON points as CSV, with their coordinates. Where `graph` calls its nodes after their places,
/// the column id does too. Sets its `crs_of_points`. Throws: Error.
[[nodiscard]] Source points_as_table(const Source& source, Graph& graph, const Limits& limits);

/// Whether the line is the heading of one of EPANET's sections.
[[nodiscard]] bool opens_epanet(std::string_view line);

/// The format that the first line other than comments shows, if it is dot, json, gexf, epanet or
/// tntp; else empty. Throws: Error, with the format's name, for one that is not read.
[[nodiscard]] std::string format_by_opening(const Source& source);

/// A list of a network's nodes under a header with a column such as `node`, with a self loop for
/// each row; nothing if it has no such header. Throws: Error if the first row may be either.
[[nodiscard]] std::optional<Graph> read_node_table(
    const Source& source, const std::function<bool(std::string_view)>& is_node,
    const Limits& limits);

}  // namespace oddsmith::network
