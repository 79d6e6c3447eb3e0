#include "network/formats/edge_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <unordered_map>
#include <utility>

#include "network/finder.hpp"
#include "network/formats/table_head.hpp"
#include "table/reader.hpp"
#include "table/text.hpp"

namespace oddsmith::network {
namespace {

/// SNAP's headers say "directed" or "undirected", and KONECT's "asym" or "sym".
Graph::Says what_it_says(const std::vector<std::string_view>& preamble) {
  bool directed = false;
  bool undirected = false;
  for (const std::string_view line : preamble) {
    std::string word;
    std::string before;
    for (const unsigned char each : lower_case(line) + ' ') {
      if (std::isalpha(each) != 0) {
        word += static_cast<char>(each);
      } else if (!word.empty()) {
        const bool negated = before == "not" || before == "non" || before == "un";
        directed |= (word == "directed" && !negated) || word == "asym";
        undirected |= word == "undirected" || word == "sym" || (word == "directed" && negated);
        before = std::exchange(word, "");
      }
    }
  }
  if (directed) return undirected ? Graph::Says::both : Graph::Says::directed;
  return undirected ? Graph::Says::undirected : Graph::Says::nothing;
}

/// Gephi says of each edge, in a column `Type`, whether it is directed.
void apply_type_column(Graph& graph) {
  const Column* types = graph.edge_columns.find("type");
  if (types == nullptr) return;
  const auto type = [&](const Edge& edge) { return lower_case(types->cells[edge.row]); };
  const auto known = [&](const Edge& edge) {
    return type(edge) == "directed" || type(edge) == "undirected";
  };
  if (!std::ranges::all_of(graph.edges, known)) return;
  for (Edge& edge : graph.edges) edge.two_way = type(edge) == "undirected";
  graph.says = graph.is_directed() ? Graph::Says::directed : Graph::Says::undirected;
}

/// Nodes without edges are known only from the count, where the ids run from 0 or from 1.
void add_isolated_nodes(Graph& graph, std::uint64_t count, const Limits& limits) {
  const std::uint64_t first = graph.find("0") ? 0 : 1;
  if (count <= graph.size()) return;
  for (Node node = 0; node < graph.size(); ++node) {
    if (whole_number(graph.name(node)).value_or(~0ULL) < first + count) continue;
    return graph.notes.push_back(
        fmt::format("the count says {} nodes, but only {} are named", count, graph.size()));
  }
  graph.add_numbered_nodes(count + first - 1, 1, limits);
}

void note_names_that_differ_in_case(Graph& graph) {
  std::unordered_map<std::string, Node> by_lower_case;
  for (Node node = 0; node < graph.size(); ++node) {
    const std::string lower = lower_case(graph.name(node));
    if (lower == graph.name(node)) continue;
    const Node other = graph.find(lower).value_or(by_lower_case.emplace(lower, node).first->second);
    if (other == node) continue;
    return graph.notes.push_back(fmt::format(
        "{} (line {}) and {} (line {}) differ only in letter case, and are read as two nodes",
        graph.phrase(node), graph.place(node).line, graph.phrase(other), graph.place(other).line));
  }
}

std::string column_name(const TableHead& head, std::size_t column) {
  if (!head.names.empty()) return column < head.names.size() ? head.names[column] : "";
  return column == 2 ? "weight" : fmt::format("column{}", column + 1);
}

}  // namespace

std::optional<std::size_t> position_in(const Header& header, std::string_view name) {
  auto found = std::ranges::find(header, name);
  const std::string key = table::folded(name);
  if (found == header.end() && !key.empty()) found = std::ranges::find(header, key, table::folded);
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

std::string listed(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : std::span(names).first(std::min<std::size_t>(names.size(), 40))) {
    if (!name.empty()) text += (text.empty() ? "" : ", ") + table::shown(name);
  }
  return text.empty() ? "none" : text;
}

Graph read_edge_table(const Source& source, const TableLayout& layout, const Limits& limits) {
  const TableHead head = read_table_head(source, layout, limits);
  Graph graph;
  graph.file = source.name;
  table::Reader rows(source, limits, true);
  for (std::size_t row = 0; row < head.rows; ++row) rows.next();
  if (head.rows > 0 && head.names.empty()) {
    graph.notes.push_back(fmt::format(
        "line {} is read as the numbers of nodes and edges; --header no reads it as an edge",
        rows.line()));
  }
  const std::size_t width = std::max(head.names.size(), rows.dialect().width);
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < width; ++column) {
    if (column == head.from || column == head.to) continue;
    others.push_back(column);
    graph.edge_columns.all.push_back(
        {column_name(head, column), {}, {}, {}, rows.dialect().separator});
  }
  while (rows.next()) {
    rows.require_at_most(head.names.empty() ? width : head.names.size());
    if (rows[head.from].empty() || rows[head.to].empty()) {
      throw graph.error(rows.line(),
                        "this row does not have the two ends of an edge; fill them in, or "
                        "remove it if it holds a total, units or a remark");
    }
    for (std::size_t i = 0; i < others.size(); ++i)
      graph.edge_columns.all[i].cells.set(graph.rows, rows[others[i]]);
    const Node from = graph.node(without_zero_decimals(rows[head.from]), rows.line());
    graph.add_edge(from, graph.node(without_zero_decimals(rows[head.to]), rows.line()), rows.line(),
                   true);
  }
  graph.says = what_it_says(rows.preamble());
  for (Edge& edge : graph.edges) edge.two_way = graph.says != Graph::Says::directed;
  apply_type_column(graph);
  if (head.node_count && !layout.is_node) add_isolated_nodes(graph, *head.node_count, limits);
  note_names_that_differ_in_case(graph);
  return graph;
}

}  // namespace oddsmith::network
