#include "read/network/formats/edge_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "read/network/formats/lookalikes.hpp"
#include "read/network/formats/notations.hpp"
#include "read/network/formats/table_head.hpp"
#include "read/network/ids.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

void apply_comments(const Source& source, std::span<const std::string_view> comments,
                    Graph& graph) {
  read_direction_comments(source, comments, graph);
  for (Edge& edge : graph.edges) edge.two_way = graph.says != Graph::Says::directed;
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

std::string column_name(const TableHead& head, std::size_t column) {
  if (!head.names.empty()) return column < head.names.size() ? head.names[column] : "";
  if (head.has_arrows) --column;
  return column == 2 ? "weight" : fmt::format("column{}", column + 1);
}

/// Files that were joined end to end keep their headers, each perhaps with a byte order mark.
std::string_view without_mark(std::string_view cell) {
  return cell.starts_with("\xEF\xBB\xBF") ? cell.substr(3) : cell;
}

/// Throws: Error for a second header that differs from the first.
bool repeats_header(const table::Reader& rows, const TableHead& head, const Graph& graph) {
  const auto names_an_end = [&](std::size_t column) {
    const std::string_view cell = without_mark(rows[column]);
    const auto is = [&](const std::string& name) {
      return std::ranges::equal(cell, name, [](unsigned char one, unsigned char other) {
        return std::tolower(one) == std::tolower(other);
      });
    };
    return is(head.names[head.from]) || is(head.names[head.to]);
  };
  if (!names_an_end(head.to) || !names_an_end(head.from)) return false;
  const auto key = [](std::string_view cell) { return table::folded(without_mark(cell)); };
  if (std::ranges::equal(rows.cells(), head.names, {}, key, key)) return true;
  if (std::ranges::any_of(rows.cells(), table::is_number)) return false;
  throw graph.error(rows.line(),
                    "this row is a second header, with other columns than the first; give all rows "
                    "the same columns in the same order, under one header");
}

/// The names in a table that refers to a network stay as they are, to be looked up there.
Node end_of(const table::Reader& rows, std::size_t column, const TableLayout& layout,
            Graph& graph) {
  if (layout.is_node) return graph.node(rows[column], rows.line());
  if (!layout.ids_are_exact) rows.require_present(column);
  std::string room;
  return graph.node(plain_id(rows[column], room), rows.line());
}

void add_arrow(const table::Reader& rows, const TableLayout& layout, Graph& graph) {
  const std::optional<Arrow> arrow = arrow_of(rows[1]);
  if (!arrow || rows[0].empty() || rows[2].empty()) {
    throw graph.error(rows.line(),
                      "this row is not two names with an arrow between them, as others are; write "
                      "it as a -> b or a -- b");
  }
  if (arrow_of(rows[3])) throw graph.error(rows.line(), "this row is a path; write one edge a row");
  const Node left = end_of(rows, 0, layout, graph);
  const Node right = end_of(rows, 2, layout, graph);
  const bool back = arrow == Arrow::back;
  graph.add_edge(back ? right : left, back ? left : right, rows.line(), arrow == Arrow::both);
}

void read_rows(const Source& source, const TableLayout& layout, Graph& graph,
               const Limits& limits) {
  const TableHead head = read_table_head(source, layout, limits);
  table::Reader rows(source, limits, true);
  for (std::size_t row = 0; row < head.rows; ++row) rows.next();
  if (head.rows > 0 && head.names.empty() && head.node_count) {
    graph.notes.push_back(fmt::format("line {} is read as the numbers of nodes and edges; " FLAG(
                                          "--header no") " reads it as an edge",
                                      rows.line()));
  }
  const std::size_t width = std::max({head.names.size(), head.width, rows.dialect().width});
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < width; ++column) {
    if (column == head.from || column == head.to || (head.has_arrows && column == 1)) continue;
    others.push_back(column);
    graph.edge_columns.all.push_back(
        {column_name(head, column), {}, {}, {}, rows.dialect().separator});
  }
  const bool has_header = std::max(head.from, head.to) < head.names.size();
  const auto lines = static_cast<std::size_t>(std::ranges::count(source.text, '\n'));
  graph.edges.reserve(std::min(lines, source.text.size() / 4) + 1);
  std::size_t headers = 0;
  while (rows.next()) {
    if (has_header && repeats_header(rows, head, graph)) {
      if (headers++ == 0) {
        graph.notes.push_back(fmt::format(
            "line {} repeats the header, and is skipped like any other that does", rows.line()));
      }
      continue;
    }
    rows.require_at_most(head.names.empty() ? width : head.names.size());
    for (std::size_t i = 0; i < others.size(); ++i)
      graph.edge_columns.all[i].cells.set(graph.rows, rows[others[i]]);
    if (head.has_arrows) {
      add_arrow(rows, layout, graph);
      continue;
    }
    if (rows[head.from].empty() || rows[head.to].empty()) {
      throw graph.error(rows.line(),
                        "this row does not have the two ends of an edge; fill them in, in merged "
                        "cells too, or remove it if it holds a total, units or a remark; an "
                        "adjacency matrix takes " FLAG("--format matrix"));
    }
    const Node from = end_of(rows, head.from, layout, graph);
    graph.add_edge(from, end_of(rows, head.to, layout, graph), rows.line(), true);
  }
  if (has_header) graph.key_columns = {head.names[head.from], head.names[head.to]};
  if (head.counts_rows) graph.listing = Graph::Listing::counted_rows;
  if (head.may_be_numbered) doubt_numbered_header(graph, rows.dialect().separator);
  if (head.is_presumed) doubt_adjacency_list(graph, limits);
  require_distinct_sides(graph, rows.preamble());
  if (head.has_arrows && graph.is_directed()) {
    graph.says = Graph::Says::directed;
  } else {
    apply_comments(source, rows.preamble(), graph);
  }
  if (head.node_count && !layout.is_node) add_isolated_nodes(graph, *head.node_count, limits);
}

}  // namespace

std::optional<std::size_t> position_in(const Header& header, std::string_view given) {
  const std::string name = composed(given);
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
  Graph graph;
  graph.file = source.name;
  const bool doubts_ids = !layout.is_node && !layout.ids_are_exact;
  if (layout.header != true && is_networkx_list(source.text)) {
    apply_comments(source, read_networkx_list(source, graph, limits), graph);
    if (doubts_ids) doubt_missing_names(graph, limits);
  } else {
    read_rows(source, layout, graph, limits);
  }
  if (doubts_ids) {
    doubt_names_that_look_alike(graph, limits);
    doubt_names_of_one_number(graph, limits);
  }
  return graph;
}

}  // namespace oddsmith::network
