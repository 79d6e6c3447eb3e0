#include "read/network/formats/dot_module.hpp"
#include "read/network/formats/formats.hpp"
#include "read/table/text.hpp"
#include "support/module.hpp"

namespace oddsmith::network {
namespace {

/// From "x,y", "x,y!" or "x,y,z".
void set_dot_position(std::string_view text, Node node, Columns& columns) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return;
  const std::string_view rest = text.substr(comma + 1);
  columns.set("x", node, table::trimmed(text.substr(0, comma)));
  columns.set("y", node, table::trimmed(rest.substr(0, rest.find_first_of(",!"))));
}

void add_dot_nodes(const dot::Parsed& parsed, Graph& graph, const Limits& limits) {
  Ticker ticker(limits);
  for (const dot::Parsed::Node& given : parsed.nodes) {
    ticker.tick();
    const Node node = graph.new_node(given.name, given.line);
    std::string_view position;
    for (const auto& [index, text] : given.values) {
      const std::string& name = parsed.node_attributes[index];
      if (name == "pos") {
        position = text;
      } else if (name != "label" || text != "\\N") {
        graph.node_columns.set(name, node, text);
      }
    }
    set_dot_position(position, node, graph.node_columns);
  }
}

/// `dir` draws the arrowheads, by which a digraph shows an edge that leads back or both ways.
void add_dot_edges(const dot::Parsed& parsed, Graph& graph, const Limits& limits) {
  Ticker ticker(limits);
  std::size_t redrawn = 0;
  for (const dot::Parsed::Edge& edge : parsed.edges) {
    ticker.tick();
    std::string_view heads = parsed.directed ? "forward" : "none";
    const std::string_view usual = heads;
    for (const auto& [index, text] : edge.values) {
      const std::string& name = parsed.edge_attributes[index];
      if (name == "dir") {
        heads = text;
      } else if (name != "pos") {
        graph.edge_columns.set(name, graph.rows, text);
      }
    }
    const bool back = heads == "back";
    const bool two_way = heads == "both" || heads == "none";
    if (!back && !two_way && heads != "forward") {
      throw graph.error(
          edge.line, "expected forward, back, both or none as dir, found " + table::shown(heads));
    }
    if (back || two_way != (usual == "none")) ++redrawn;
    graph.add_edge(back ? edge.to : edge.from, back ? edge.from : edge.to, edge.line, two_way);
  }
  if (redrawn > 0)
    graph.notes.push_back("the attribute 'dir' sets the direction of " + counted(redrawn, "edge"));
}

}  // namespace

Graph read_dot(const Source& source, const Limits& limits) {
  Graph graph;
  graph.file = source.name;
  dot::Parsed parsed;
  module_function<dot::Parse>("dot", "oddsmith_parse_dot")(
      source.text, [&] { limits.check(); }, parsed);
  if (!parsed.fault.empty()) throw graph.error(parsed.fault_line, parsed.fault);
  graph.says = parsed.directed ? Graph::Says::directed : Graph::Says::undirected;
  add_dot_nodes(parsed, graph, limits);
  add_dot_edges(parsed, graph, limits);
  return graph;
}

}  // namespace oddsmith::network
