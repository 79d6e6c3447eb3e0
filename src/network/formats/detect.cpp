#include <fmt/core.h>

#include "network/finder.hpp"
#include "network/formats/formats.hpp"
#include "network/formats/networkx.hpp"
#include "table/splitter.hpp"
#include "table/text.hpp"

namespace oddsmith::network {
namespace {

bool opens_gml(std::string_view line, std::string_view next) {
  if (!line.starts_with("graph")) return false;
  const std::string_view rest = table::trimmed(line.substr(5));
  return (rest.empty() ? table::trimmed(next) : rest).starts_with('[');
}

/// The name of a format that is not read, if the file's first line opens one.
const char* foreign_format(std::string_view line, std::string_view next, std::string_view text) {
  const bool braced = line.find('{') != std::string_view::npos || table::trimmed(next) == "{";
  const std::string_view word = line.substr(0, line.find_first_of(" \t{"));
  if (braced && (word == "digraph" || word == "graph" || word == "strict") &&
      !is_networkx_list(line))
    return "Graphviz DOT";
  if (line[0] == '{' || line[0] == '[') {
    const std::string_view rest = table::trimmed(line.substr(1));
    if (rest.empty() || rest[0] == '"' || rest[0] == '{' || rest[0] == '[') return "JSON";
  }
  if (line[0] == '<' && text.substr(0, 2000).find("<gexf") != std::string_view::npos) return "GEXF";
  return nullptr;
}

/// As in "p edge 4 3", which may come after comments.
bool is_dimacs_problem(std::string_view line) {
  table::Splitter words(line, table::blanks);
  words.split();
  const auto cells = words.cells();
  return cells.size() == 4 && cells[0] == "p" && (cells[1] == "edge" || cells[1] == "sp") &&
         whole_number(cells[2]) && whole_number(cells[3]);
}

std::string detect(const Source& source) {
  table::Splitter lines(source.text, ',');
  bool first = true;
  for (int seen = 0; seen < 10 && !lines.at_end();) {
    const std::string line = lower_case(table::trimmed(lines.peek()).substr(0, 2000));
    const int number = lines.line();
    lines.skip_line();
    if (line.starts_with("%%matrixmarket")) return "mtx";
    if (line.empty() || line[0] == '%' || line[0] == '#') continue;
    const char* foreign = first ? foreign_format(line, lines.peek(), source.text) : nullptr;
    if (const char* name = is_dimacs_problem(line) ? "DIMACS" : foreign) {
      throw input_error("NetworkError",
                        fmt::format("this is {}, which is not read; save the network as an edge "
                                    "list, CSV, GraphML, GML, Pajek or Matrix Market",
                                    name),
                        {source.name, number, 1});
    }
    if (first &&
        (line.starts_with("<?xml") || line.starts_with("<graphml") || line.starts_with("<!"))) {
      return "graphml";
    }
    if (line.starts_with("*vertices") || line.starts_with("*network")) return "pajek";
    if (line.starts_with("function mpc") || line.starts_with("mpc.")) return "matpower";
    if (opens_gml(line, lines.peek())) return "gml";
    first = false;
    ++seen;
  }
  std::string name = lower_case(source.name);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  if (name.ends_with(".gml")) return "gml";
  if (name.ends_with(".graphml")) return "graphml";
  if (name.ends_with(".mtx")) return "mtx";
  return name.ends_with(".m") ? "matpower" : "edges";
}

}  // namespace

Graph read_graph(const Source& source, std::string format, const TableLayout& layout,
                 const Limits& limits) {
  if (format.empty()) format = detect(source);
  if (format == "edges") return read_edge_table(source, layout, limits);
  if (format == "graphml") return read_graphml(source, limits);
  if (format == "gml") return read_gml(source, limits);
  if (format == "pajek") return read_pajek(source, limits);
  if (format == "mtx") return read_matrix_market(source, limits);
  if (format == "matpower") return read_matpower(source, limits);
  throw usage_error(
      fmt::format("there is no format {}; choose from edges, graphml, gml, pajek, mtx, matpower",
                  table::shown(format)));
}

}  // namespace oddsmith::network
