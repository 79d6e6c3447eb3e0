#include <fmt/core.h>

#include "network/finder.hpp"
#include "network/formats/formats.hpp"
#include "network/formats/records.hpp"

namespace oddsmith::network {

Graph read_matrix_market(const Source& source, const Limits& limits) {
  Graph graph;
  graph.file = source.name;
  const std::size_t start = source.text.find_first_not_of(" \t\n");
  const std::string_view text =
      std::string_view(source.text).substr(std::min(start, source.text.size()));
  const std::string banner = lower_case(text.substr(0, text.find('\n')));
  const auto says = [&](const char* word) { return banner.find(word) != std::string::npos; };
  if (!says("matrixmarket") || !says("coordinate") || says("complex")) {
    throw graph.error(
        1,
        "expected a line such as '%%MatrixMarket matrix coordinate real general'; "
        "dense and complex matrices are not read; for a plain list, pass --format edges");
  }
  const bool two_way = says("symmetric");
  graph.says = two_way ? Graph::Says::undirected : Graph::Says::directed;
  Records records(graph, source.text, limits);
  if (!records.next()) throw graph.error(1, "the line with the matrix's size is missing");
  const int size_line = records.line();
  const std::uint64_t entries = records.count(2);
  if (records.count(0) != records.count(1)) {
    throw graph.error(size_line, "the matrix is not square, so it is not that of a network");
  }
  graph.add_numbered_nodes(records.count(0), size_line, limits);
  while (records.next()) {
    if (records.size() > 2) graph.edge_columns.set("weight", graph.rows, records[2]);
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
