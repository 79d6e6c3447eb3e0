#include "read/network/join.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "read/network/columns/columns.hpp"
#include "read/network/columns/words.hpp"
#include "read/network/finder.hpp"
#include "read/network/ids.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::uint32_t no_row = 0xFFFFFFFFU;

/// Copies the columns of a table's rows to the places that those rows were matched with.
void attach(const std::vector<Column>& columns, const std::vector<std::uint32_t>& row_at,
            const std::vector<int>& lines, const std::string& file, Columns& onto) {
  for (const Column& column : columns) {
    Column joined{column.name, {}, file, std::vector<int>(row_at.size()), column.separator};
    joined.clash = column.clash;
    joined.is_key = column.is_key;
    joined.used = column.used;
    for (std::size_t place = 0; place < row_at.size(); ++place) {
      if (row_at[place] == no_row) continue;
      joined.cells.set(place, column.cells[row_at[place]]);
      joined.lines[place] = lines[row_at[place]];
    }
    onto.all.push_back(std::move(joined));
  }
}

std::optional<std::size_t> id_column(const Header& header, const std::string& id) {
  if (!id.empty()) {
    const std::optional<std::size_t> named = position_in(header, id);
    const std::uint64_t position = whole_number(id).value_or(0);
    return named || position == 0 || position > header.size() ? named : position - 1;
  }
  for (const char* usual : {"id", "node", "node_id", "vertex", "bus", "bus_i", "bus_id"}) {
    if (const std::optional<std::size_t> found = position_in(header, usual)) return found;
  }
  return position_in(header, "name") == 0U ? std::optional<std::size_t>(0) : std::nullopt;
}

/// Moves to the header, which is among the first rows, and returns its column of ids.
std::size_t find_header(table::Reader& rows, const std::string& id, const std::string& file,
                        Header& header) {
  Location where{file, 1, 1};
  Header widest;
  for (int tries = 0; tries < 4 && rows.next(); ++tries) {
    header.assign(rows.cells().begin(), rows.cells().end());
    if (const std::optional<std::size_t> column = id_column(header, id)) return *column;
    if (header.size() > widest.size()) std::tie(widest, where) = std::pair(header, rows.where());
  }
  throw input_error("NetworkError",
                    fmt::format("{}; the columns are {}; pass " FLAG("--id COLUMN"),
                                id.empty() ? "it is not clear which column names the nodes"
                                           : "there is no column " + table::shown(id),
                                listed(widest)),
                    where);
}

/// Finds the rows of the edges between two nodes, also of those that are out of service.
class RowFinder {
 public:
  RowFinder(Finder& finder, bool in_file_order) : finder_(finder), in_file_order_(in_file_order) {
    for (const Edge& edge : finder.graph().out_of_service)
      idle_.emplace(std::minmax(edge.from, edge.to), edge);
  }

  /// Those out of service come in their place if the table has rows for all edges, and else last.
  [[nodiscard]] std::vector<std::uint32_t> between(Node from, Node to) const {
    std::vector<std::uint32_t> rows;
    for (const std::uint32_t edge : finder_.edges_between(from, to))
      rows.push_back(finder_.graph().edges[edge].row);
    for (auto [at, end] = idle_.equal_range(std::minmax(from, to)); at != end; ++at) {
      if (at->second.two_way || at->second.from == from) rows.push_back(at->second.row);
    }
    if (in_file_order_) std::ranges::sort(rows);
    return rows;
  }

 private:
  Finder& finder_;
  bool in_file_order_;
  std::multimap<std::pair<Node, Node>, Edge> idle_;
};

/// For a row that is left over, as its edge was listed once each way, notes where it has a value
/// that none of the rows that were `taken` has.
void note_clashes(Graph& table, const Edge& row, const std::vector<std::uint32_t>& taken) {
  for (Column& column : table.edge_columns.all) {
    const auto agrees = [&](std::uint32_t other) {
      return same_value(column.cells[other], column.cells[row.row]);
    };
    if (column.clash == 0 && std::ranges::none_of(taken, agrees)) column.clash = row.line;
  }
}

}  // namespace

void join_nodes(Graph& graph, const Source& table, const std::string& id, bool add_nodes,
                const Limits& limits) {
  table::Reader rows(table, limits);
  Header header;
  const std::size_t key = find_header(rows, id, table.name, header);
  std::vector<Column> columns;
  for (const std::string& name : header)
    columns.push_back({name, {}, {}, {}, rows.dialect().separator});
  const Location header_place = rows.where();
  columns[key].used = columns[key].is_key = true;
  Finder finder(graph);
  std::string room;
  std::vector<std::uint32_t> row_at(graph.size(), no_row);
  std::vector<int> lines;
  while (rows.next()) {
    rows.require_at_most(header.size());
    if (add_nodes && !rows[key].empty() && !finder.find(rows[key])) {
      if (!graph.goes_by_id) rows.require_present(key);
      graph.node(plain_id(rows[key], room), 1);
      row_at.resize(graph.size(), no_row);
    }
    const Node node =
        finder.node(rows[key], rows.where(),
                    "this row matches nothing (" FLAG("--add-nodes") " would add its node): ");
    if (row_at[node] != no_row) {
      throw input_error("NetworkError",
                        fmt::format("{} has a row already, at line {}; keep one of them",
                                    graph.phrase(node), lines[row_at[node]]),
                        rows.where());
    }
    row_at[node] = static_cast<std::uint32_t>(lines.size());
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].cells.set(lines.size(), rows[i]);
    lines.push_back(rows.line());
  }
  for (const Column& column : columns) {
    if (column.name != header[key] || column.cells == columns[key].cells || whole_number(id))
      continue;
    throw input_error("NetworkError",
                      fmt::format("two columns are called {}; pass the position of the one that "
                                  "names the nodes, as in " FLAG("--id {}"),
                                  table::shown(column.name), key + 1),
                      header_place);
  }
  attach(columns, row_at, lines, table.name, graph.node_columns);
}

void join_edges(Graph& graph, const Source& table, TableLayout layout, Repeated repeated,
                const Limits& limits) {
  Finder finder(graph);
  layout.is_node = [&](std::string_view name) { return finder.find(name).has_value(); };
  Graph rows = read_edge_table(table, layout, limits);
  const RowFinder row_finder(finder, rows.rows >= graph.rows);
  const Column* circuits = circuit_column(graph.edge_columns);
  const Column* their_circuits = circuits != nullptr ? circuit_column(rows.edge_columns) : nullptr;
  std::vector<std::uint32_t> row_at(graph.rows, no_row);
  std::vector<int> lines;
  std::vector<Node> starts;
  Ticker ticker(limits);
  for (const Edge& row : rows.edges) {
    ticker.tick();
    lines.push_back(row.line);
    const Node from = starts.emplace_back(finder.node(rows.name(row.from), rows.place(row)));
    const Node to = finder.node(rows.name(row.to), rows.place(row));
    std::vector<std::uint32_t> edges = row_finder.between(from, to);
    if (their_circuits != nullptr && edges.size() > 1) {
      circuits->used = their_circuits->used = true;
      std::erase_if(edges, [&](std::uint32_t edge) {
        return !same_value(circuits->cells[edge], their_circuits->cells[row.row]);
      });
    }
    const auto free = std::ranges::find(edges, no_row, [&](auto each) { return row_at[each]; });
    if (free != edges.end()) {
      row_at[*free] = row.row;
    } else if (from != to && (edges.empty() || repeated == Repeated::kept)) {
      throw rows.error(
          row.line,
          fmt::format("this row matches nothing: {} {}; correct or remove it", rows.phrase(row),
                      edges.empty() ? "is not in " + graph.file
                                    : "has a row already for each of its kind"));
    } else if (from != to && repeated == Repeated::halved) {
      for (std::uint32_t& edge : edges) edge = row_at[edge];
      note_clashes(rows, row, edges);
    }
  }
  if (has_direction_column(rows)) {
    for (Edge& edge : graph.edges) {
      if (row_at[edge.row] != no_row && starts[row_at[edge.row]] != edge.from)
        std::swap(edge.from, edge.to);
    }
  }
  for (const std::string& name : rows.key_columns) graph.key_columns.push_back(name);
  attach(rows.edge_columns.all, row_at, lines, table.name, graph.edge_columns);
}

}  // namespace oddsmith::network
