#include "read/network/numbers.hpp"

#include <fmt/core.h>

#include "read/table/text.hpp"

namespace oddsmith::network {

using table::Decimal;

namespace {

/// Whether a column of numbers, in `file` or else in any table, shows this decimal mark.
bool shows_mark(const Graph& graph, Decimal mark, const std::optional<std::string>& file = {}) {
  for (const Columns* columns : {&graph.edge_columns, &graph.node_columns}) {
    for (const Column& column : columns->all) {
      if (file && column.file != file) continue;
      for (std::size_t i = 0; i < column.cells.size(); ++i) {
        const std::string_view cell = column.cells[i];
        if (table::evident_mark(cell) == mark) return true;
        if (!cell.empty() && !table::is_number(cell)) break;
      }
    }
  }
  return false;
}

/// For a column whose cells with a mark all have the form 1.234 or 1,234. Only the first is plain,
/// and not beside semicolons, decimal commas, or whole numbers as in 950 and 1.200.
bool has_plain_points(const Graph& graph, const Column& column) {
  bool pointed = false;
  bool padded = false;
  bool whole = false;
  bool hundreds = false;
  for (std::size_t i = 0; i < column.cells.size(); ++i) {
    const std::string_view cell = column.cells[i];
    if (cell.find(',') != std::string_view::npos && table::is_number(cell)) return false;
    if (const std::optional<std::uint64_t> number = whole_number(cell)) {
      whole |= *number > 1;
      hundreds |= *number >= 100;
    } else if (cell.find('.') != std::string_view::npos && table::is_number(cell)) {
      pointed = true;
      padded |= cell.ends_with('0');
    }
  }
  if (!pointed || column.separator == 0) return true;  // Graph formats have only the point.
  if (column.separator == ';' || shows_mark(graph, Decimal::comma)) return false;
  const bool grouped = hundreds || (whole && padded);
  return !grouped || shows_mark(graph, Decimal::point, column.file);
}

}  // namespace

Numbers::Numbers(const Graph& graph, const Column& column, Decimal mark)
    : graph_(graph), column_(column) {
  for (std::size_t i = 0; i < column.cells.size() && mark_ == Decimal::unknown; ++i)
    mark_ = table::evident_mark(column.cells[i]);
  if (mark_ == Decimal::unknown) mark_ = mark;
  if (mark_ == Decimal::unknown && has_plain_points(graph, column)) mark_ = Decimal::point;
}

std::string Numbers::fault(std::size_t index) const {
  const std::string_view cell = column_.cells[index];
  if (cell.empty()) return "but a number is needed; fill it in";
  if (!table::is_number(cell)) {
    return "which is no number; write the number alone";
  }
  return mark_ == Decimal::unknown
             ? "which reads two ways; pass " FLAG("--decimal point") " or " FLAG("--decimal comma")
             : fmt::format("but this column is read with a decimal {}; write all its numbers alike",
                           mark_ == Decimal::point ? "point" : "comma");
}

Error Numbers::complaint(std::size_t index, const std::string& item, Location where,
                         std::string_view rest) const {
  const std::string_view cell = column_.cells[index];
  std::string value = cell.empty() ? "empty" : table::shown(cell);
  if (!column_.file.empty() && index < column_.lines.size() && column_.lines[index] > 0) {
    where = {column_.file, column_.lines[index], 1};
  } else if (!column_.file.empty()) {
    value = "in no row of " + column_.file;
  }
  return input_error(
      "NetworkError",
      fmt::format("the {} of {} is {}, {}", table::shown(column_.name), item, value, rest),
      std::move(where));
}

const Column* evident_probabilities(const Graph& graph, Decimal mark) {
  if (const Column* named = graph.edge_columns.find_any({"probability", "prob", "p"})) return named;
  const Column* weights = graph.edge_columns.find_any({"weight"});
  if (weights == nullptr) return nullptr;
  const Numbers numbers(graph, *weights, mark);
  bool fractional = false;
  for (const Edge& edge : graph.edges) {
    const double value = numbers.at(edge.row).value_or(-1);
    if (value < 0 || value > 1) return nullptr;
    fractional |= value > 0 && value < 1;
  }
  return fractional ? weights : nullptr;
}

}  // namespace oddsmith::network
