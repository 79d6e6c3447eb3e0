#pragma once

#include <string>

#include "oddsmith/source.hpp"
#include "read/network/formats/edge_table.hpp"
#include "read/network/graph.hpp"

/// Each reader throws Error, with the line, for a file that is not of its format.
namespace oddsmith::network {

/// `format` is edges, graphml, gml, pajek, mtx or matpower, or empty to go by the content.
[[nodiscard]] Graph read_graph(const Source& source, std::string format, const TableLayout& layout,
                               const Limits& limits);

[[nodiscard]] Graph read_graphml(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_gml(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_pajek(const Source& source, const Limits& limits);
[[nodiscard]] Graph read_matrix_market(const Source& source, const Limits& limits);
/// Buses get the attributes `load` and `generator` beside their own.
[[nodiscard]] Graph read_matpower(const Source& source, const Limits& limits);

}  // namespace oddsmith::network
