#include <fmt/core.h>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/records.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

/// Whether the banner calls the matrix symmetric. Throws: Error for one that is no network's.
bool read_banner(std::string_view text, const Graph& graph) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  const std::string banner = table::lower_case(text.substr(0, text.find('\n')));
  const auto says = [&](const char* word) { return banner.find(word) != std::string::npos; };
  const auto refuse = [&](const char* word, const char* message) {
    if (says(word)) throw graph.error(1, message);
  };
  refuse("array", "a dense matrix is not read; save it as a sparse one, in coordinate format");
  refuse("complex", "a complex matrix is not read; save its pattern or its absolute values");
  refuse("skew",
         "a skew-symmetric matrix has opposite values for the two ways of an edge; save its "
         "absolute values, or its positive entries as a general matrix");
  const bool symmetric = says("symmetric") || says("hermitian");
  if (says("matrixmarket") && says("coordinate") && !says("vector") &&
      (symmetric || says("general")))
    return symmetric;
  throw graph.error(1,
                    "expected a line such as '%%MatrixMarket matrix coordinate real general'; for "
                    "a plain list, pass " FLAG("--format edges"));
}

}  // namespace

Graph read_matrix_market(const Source& source, const Limits& limits) {
  Graph graph;
  graph.file = source.name;
  const bool two_way = read_banner(source.text, graph);
  graph.says = two_way ? Graph::Says::undirected : Graph::Says::directed;
  Records records(graph, source.text, limits);
  if (!records.next()) throw graph.error(1, "the line with the matrix's size is missing");
  const int size_line = records.line();
  const std::uint64_t entries = records.count(2);
  if (records.count(0) != records.count(1)) {
    throw graph.error(size_line,
                      "the matrix is not square; if its rows and columns are two kinds of nodes, "
                      "save the square matrix over all of them");
  }
  graph.add_numbered_nodes(records.count(0), size_line, limits);
  for (std::size_t width = 0; records.next();) {
    if (graph.rows == 0) width = records.size() > 2 ? 3 : 2;
    if (records.size() != width) {
      throw graph.error(records.line(),
                        fmt::format("this entry has {}, and needs {}; write one entry a line",
                                    counted(records.size(), "field"), width));
    }
    if (width > 2) graph.edge_columns.set("weight", graph.rows, records[2]);
    graph.add_edge(records.node(0), records.node(1), records.line(), two_way);
  }
  if (graph.rows != entries) {
    throw graph.error(
        size_line,
        fmt::format("this line promises {} entries, and the file has {}; it may be cut short",
                    entries, graph.rows));
  }
  return graph;
}

}  // namespace oddsmith::network
