#include "read/network/formats/formats.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "read/network/formats/edge_table.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

std::optional<std::size_t> column_of_nodes(const Header& header) {
  for (const char* usual : {"node", "id", "name", "seed", "bus"}) {
    if (const std::optional<std::size_t> column = position_in(header, usual)) return column;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Graph> read_node_table(const Source& source,
                                     const std::function<bool(std::string_view)>& is_node,
                                     const Limits& limits) {
  table::Reader rows(source, limits);
  if (!rows.next()) return std::nullopt;
  const Header header(rows.cells().begin(), rows.cells().end());
  const int header_line = rows.line();
  const std::optional<std::size_t> key = column_of_nodes(header);
  if (!key) return std::nullopt;
  const bool is_saved = header.size() > 1 && header[0] == "node" && header[1] == "cost";
  const bool names_nodes = !is_saved && std::ranges::all_of(header, is_node);
  if (names_nodes ? header.size() > 1 : *key > 0 && is_node(header[0])) return std::nullopt;

  Graph table;
  table.file = source.name;
  table.key_columns = {header[*key]};
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (i != *key)
      table.edge_columns.all.push_back({header[i], {}, {}, {}, rows.dialect().separator});
  }
  bool is_wider = false;
  while (rows.next()) {
    is_wider |= rows.cells().size() > header.size();
    if (!names_nodes) rows.require_at_most(header.size());
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (i != *key) table.edge_columns.all[i - (i > *key ? 1 : 0)].cells.set(table.rows, rows[i]);
    }
    const Node node = table.node(rows[*key], rows.line());
    table.add_edge(node, node, rows.line(), true);
  }
  if (names_nodes && (table.rows == 0 || is_wider)) return std::nullopt;
  if (!names_nodes || table.find(header[0])) return table;
  throw table.error(header_line,
                    fmt::format("{} could be a header, but is a node too; remove it if it is the "
                                "header, or move it below another node if it is one",
                                table::shown(header[0])));
}

}  // namespace oddsmith::network
