#include "read/network/sheet.hpp"

#include <fmt/core.h>

#include "read/table/text.hpp"

namespace oddsmith::network {

std::string Sheet::flag_name(const Column& column) const {
  const Columns& others = nodes_ ? graph_.edge_columns : graph_.node_columns;
  return others.find(column.name) == nullptr ? column.name
                                             : fmt::format("{}:{}", owner(), column.name);
}

Error Sheet::question(const Column& column, std::size_t row, std::string_view rest) const {
  const std::size_t at = index(row);
  Location where = nodes_ ? graph_.place(static_cast<Node>(row)) : graph_.place(graph_.edges[row]);
  if (at < column.lines.size() && column.lines[at] > 0) where = {column.file, column.lines[at], 1};
  const std::string_view text = column.cells[at];
  return input_error("NetworkError",
                     fmt::format("the column {} {} for this {}, {}", table::shown(column.name),
                                 text.empty() ? "is empty" : "has " + table::shown(text),
                                 nodes_ ? "node" : "row", rest),
                     std::move(where));
}

}  // namespace oddsmith::network
