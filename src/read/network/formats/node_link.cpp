// JSON with a list of nodes and one of links, as NetworkX and D3 have it.
#include <fmt/core.h>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/json_formats.hpp"
#include "read/network/formats/records.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

class NodeLinkReader {
 public:
  using Value = JsonTree::Value;
  using Kind = JsonTree::Kind;

  NodeLinkReader(const TableLayout& layout, Graph& graph, const Limits& limits)
      : layout_(layout), graph_(graph), limits_(limits), ticker_(limits) {}

  void read(Value document) {
    const bool has_links = !document["links"].is(Kind::null);
    const Value links = document[has_links ? "links" : "edges"];
    if (!document["nodes"].is(Kind::array) || !links.is(Kind::array)) {
      throw graph_.error(document.line(),
                         "this JSON is neither GeoJSON nor an object with the lists \"nodes\" and "
                         "\"links\" or \"edges\"; save it as NetworkX's node_link_data does");
    }
    if (has_links && document["edges"].is(Kind::array))
      throw graph_.error(links.line(), "there are both \"links\" and \"edges\"; keep one list");
    if (const std::optional<bool> directed = claim(document["directed"]))
      graph_.says = *directed ? Graph::Says::directed : Graph::Says::undirected;
    graph_.listing = claim(document["multigraph"]) == true ? Graph::Listing::distinct_edges
                                                           : Graph::Listing::edges;
    const std::vector<Value> nodes = document["nodes"].members();
    const std::vector<Value> edges = links.members();
    if (!edges.empty()) find_keys(nodes, edges[0]);
    for (const Value node : nodes) add_node(node);
    for (const Value edge : edges) add_edge(edge);
    edges_.add_to(graph_, limits_);
  }

 private:
  [[nodiscard]] std::optional<bool> claim(Value value) const {
    const std::optional<bool> said = truth(value.text());
    if (said || value.is(Kind::null)) return said;
    throw graph_.error(value.line(), fmt::format("expected true or false as {}, found {}",
                                                 value.key(), table::shown(value.text())));
  }

  /// Older files of D3 have no ids, and give the positions of the ends.
  void find_keys(const std::vector<Value>& nodes, Value edge) {
    if (!layout_.from.empty() &&
        !(layout_.names_may_be_absent && edge[layout_.from].is(Kind::null))) {
      from_ = layout_.from;
      to_ = layout_.to;
    } else if (edge["source"].is(Kind::null) && !edge["from"].is(Kind::null)) {
      from_ = "from";
      to_ = "to";
    }
    if (nodes.empty() || !nodes[0].is(Kind::object) || !nodes[0]["id"].is(Kind::null)) return;
    id_ = edge[from_].is(Kind::number) ? "" : "name";
  }

  /// NetworkX writes a tuple as a list.
  static std::string name_of(Value id) {
    if (!id.is(Kind::array)) return std::string(id.text());
    std::string name;
    for (const Value part : id.members())
      name.append(name.empty() ? "(" : ", ").append(part.text());
    return name.empty() ? name : name + ")";
  }

  void add_node(Value given) {
    ticker_.tick();
    if (!given.is(Kind::object)) {
      graph_.new_node(name_of(given), given.line());
      return;
    }
    const Node node = graph_.new_node(
        id_.empty() ? std::to_string(graph_.size()) : name_of(given[id_]), given.line());
    for (const Value member : given.members()) {
      if (member.key() != id_) set_attribute(member, node, graph_.node_columns);
    }
    if (const std::vector<Value> place = given["pos"].members(); place.size() >= 2) {
      const bool is_turned = place[0].key() == "y";
      graph_.node_columns.set("x", node, place[is_turned ? 1 : 0].text());
      graph_.node_columns.set("y", node, place[is_turned ? 0 : 1].text());
    }
  }

  void add_edge(Value given) {
    ticker_.tick();
    const auto end = [&](std::string_view key) {  // D3 puts the nodes themselves there.
      const Value value = given[key];
      return name_of(value.is(Kind::object) ? value[id_] : value);
    };
    const std::string from = end(from_);
    const std::string to = end(to_);
    if (from.empty() || to.empty()) {
      throw graph_.error(given.line(),
                         fmt::format("this link lacks {}; add it, or name the keys of the ends "
                                     "with " FLAG("--from KEY --to KEY"),
                                     table::shown(from.empty() ? from_ : to_)));
    }
    for (const Value member : given.members()) {
      if (member.key() != from_ && member.key() != to_)
        set_attribute(member, edges_.size(), graph_.edge_columns);
    }
    edges_.add(from, to, given.line(), std::nullopt);
  }

  const TableLayout& layout_;
  Graph& graph_;
  const Limits& limits_;
  Ticker ticker_;
  PendingEdges edges_;
  std::string id_ = "id";  // Empty if nodes go by their positions.
  std::string from_ = "source";
  std::string to_ = "target";
};

}  // namespace

void read_node_link(JsonTree::Value document, const TableLayout& layout, Graph& graph,
                    const Limits& limits) {
  NodeLinkReader(layout, graph, limits).read(document);
}

Graph read_json(const Source& source, const TableLayout& layout, const Limits& limits) {
  Graph graph;
  graph.file = source.name;
  const JsonTree tree(source, limits);
  const std::vector<JsonTree::Value> documents = tree.documents();
  if (documents.empty()) return graph;
  const JsonTree::Value first = documents[0];
  const bool is_list = first.is(JsonTree::Kind::array) && !first.members().empty();
  if ((is_list ? first.members()[0] : first)["type"].text().starts_with("Feature")) {
    read_features(documents, layout, graph, limits);
    return graph;
  }
  read_node_link(first, layout, graph, limits);
  if (documents.size() == 1) return graph;
  throw graph.error(documents[1].line(),
                    "more follows the end of the graph; save each in a file of its own");
}

}  // namespace oddsmith::network
