#include <fmt/format.h>

#include "read/network/formats/formats.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

bool opens_gml(std::string_view line, std::string_view next) {
  if (line.starts_with("creator \"")) return line.find("graph [") != std::string_view::npos;
  if (!line.starts_with("graph")) return false;
  const std::string_view rest = table::trimmed(line.substr(5));
  return (rest.empty() ? table::trimmed(next) : rest).starts_with('[');
}

/// Some collections write the banner with one percent sign.
bool opens_matrix_market(std::string_view line) {
  const std::size_t start = line.find_first_not_of("% ");
  return start > 0 && start < line.size() && line.substr(start).starts_with("matrixmarket") &&
         (line.starts_with("%%m") || line.find("coordinate") != std::string_view::npos);
}

bool opens_matpower(std::string_view line) {
  return line.starts_with("mpc.") || line.starts_with("function mpc") ||
         (line.starts_with("function ") && line.find('=') != std::string_view::npos);
}

std::string detect(const Source& source) {
  if (std::string format = format_by_opening(source); !format.empty()) return format;
  table::Splitter lines(source.text, ',');
  for (int seen = 0; seen < 10 && !lines.at_end();) {
    const std::string line = table::lower_case(table::trimmed(lines.peek()).substr(0, 2000));
    lines.skip_line();
    if (opens_matrix_market(line)) return "mtx";
    if (line.empty() || line[0] == '%' || line[0] == '#') continue;
    if (seen++ == 0 &&
        (line.starts_with("<?xml") || line.starts_with("<graphml") || line.starts_with("<!"))) {
      return "graphml";
    }
    if (line.starts_with("*vertices") || line.starts_with("*network")) return "pajek";
    if (opens_matpower(line)) return "matpower";
    if (opens_gml(line, lines.peek())) return "gml";
  }
  std::string ending = table::unpacked_ending(source.name);
  if (ending == "gml" || ending == "graphml" || ending == "mtx" || ending == "gexf" ||
      ending == "tntp")
    return ending;
  if (ending == "gv" || ending == "geojson") return ending == "gv" ? "dot" : "json";
  return ending == "m" ? "matpower" : "edges";
}

Graph read_declared(const Source& source, const std::string& format, const TableLayout& layout,
                    const Limits& limits) {
  if (format == "graphml") return read_graphml(source, limits);
  if (format == "gml") return read_gml(source, limits);
  if (format == "pajek") return read_pajek(source, limits);
  if (format == "mtx") return read_matrix_market(source, limits);
  if (format == "matpower") return read_matpower(source, limits);
  if (format == "gexf") return read_gexf(source, limits);
  if (format == "dot") return read_dot(source, limits);
  if (format == "json" || format == "geojson") return read_json(source, layout, limits);
  if (format == "matrix") return read_adjacency_matrix(source, layout, limits);
  if (format == "epanet") return read_epanet(source, limits);
  if (format == "tntp") return read_tntp(source, limits);
  throw usage_error(fmt::format("there is no format {}; choose from {}", table::shown(format),
                                fmt::join(format_names(), ", ")));
}

}  // namespace

std::vector<std::string> format_names() {
  return {"edges",   "matrix", "graphml", "gml",      "gexf",   "dot", "json",
          "geojson", "pajek",  "mtx",     "matpower", "epanet", "tntp"};
}

Graph read_graph(const Source& source, std::string format, const TableLayout& layout,
                 const Limits& limits) {
  std::optional<Graph> graph;
  if (format.empty()) {
    format = detect(source);
    if (format == "edges" && (layout.from.empty() || layout.names_may_be_absent))
      graph = read_evident_matrix(source, layout, limits);
  }
  if (!graph && format == "edges") return read_edge_table(source, layout, limits);
  if (!graph) graph = read_declared(source, format, layout, limits);
  // A layer of a GIS is a table.
  if (graph->listing == Graph::Listing::rows && !format.ends_with("json"))
    graph->listing = Graph::Listing::edges;
  return std::move(*graph);
}

}  // namespace oddsmith::network
