#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "oddsmith/source.hpp"
#include "read/network/formats/edge_table.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

/// Each reader throws Error, with the line, for a file that is not of its format.
/// `format` is edges, graphml, gml, pajek, mtx or matpower, or empty to go by the content.
[[nodiscard]] Graph read_graph(const Source& source, std::string format, const TableLayout& layout,
                               const Limits& limits);

[[nodiscard]] Graph read_graphml(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_gml(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_pajek(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_matrix_market(const Source& source, const Limits& limits);
/// Buses get the attributes `load` and `generator` beside their own.
[[nodiscard]] Graph read_matpower(const Source& source, const Limits& limits);

/// Throws: Error, with the format's name, if the file opens as one that is not read.
void refuse_foreign_format(const Source& source);

/// A list of a network's nodes under a header with a column such as `node`, with a self loop for
/// each row; nothing if it has no such header. Throws: Error if the first row may be either.
[[nodiscard]] std::optional<Graph> read_node_table(
    const Source& source, const std::function<bool(std::string_view)>& is_node,
    const Limits& limits);

}  // namespace oddsmith::network
