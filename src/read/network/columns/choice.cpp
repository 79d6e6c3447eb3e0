#include "read/network/columns/columns.hpp"

#include <fmt/core.h>

#include "read/network/columns/words.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::string_view choice_words =
    "chosen choose choice selected select selection picked pick included include keep kept use "
    "inplan plan seed seeded reinforce reinforced upgrade upgraded harden hardened build built "
    "decision active enabled inservice";
constexpr std::string_view refusal_words =
    "excluded exclude skip skipped drop dropped rejected removed ignore ignored disabled";
constexpr std::string_view describing_words =
    "id no nr number key label name fromlabel tolabel cost set year km miles length distance x y "
    "lat lon latitude longitude";

bool is_filled(std::string_view cell) { return !cell.empty(); }

bool holds_numbers(const Sheet& sheet, const Column& column) {
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < sheet.size(); ++row)
    numbers += table::is_number(sheet.cell(column, row)) ? 1 : 0;
  return numbers > 0 && 2 * numbers >= sheet.size();
}

/// A row that the column may be meant to leave out.
std::optional<std::size_t> row_in_doubt(const Sheet& sheet, const Column& column) {
  const std::string key = gist(column);
  const auto row_with = [&](bool yes) {
    return first_row(sheet, column,
                     [&](std::string_view cell) { return yes_or_no(cell).value_or(false) == yes; });
  };
  if (is_among(key, refusal_words)) return row_with(true);
  if (is_among(key, choice_words)) {
    // In a copy of a network's rows, `reinforced` holds probabilities.
    const bool amounts = key == "reinforced" && holds_numbers(sheet, column);
    return amounts || !first_row(sheet, column, is_filled) ? std::nullopt : row_with(false);
  }
  if (key.ends_with("status")) {
    return first_row(sheet, column,
                     [&](std::string_view cell) { return cell != sheet.cell(column, 0); });
  }
  const bool describes = is_row_index(column) || (is_among(key, describing_words) && key != "x");
  if (describes || !holds_yes_or_no(sheet, column) || !row_with(true)) return std::nullopt;
  return row_with(false);
}

}  // namespace

void obey_choice(Graph& table) {
  const Sheet sheet = Sheet::of_edges(table);
  std::vector<bool> gone(sheet.size());
  bool has_chosen = false;
  for (const Column& column : sheet.columns().all) {
    if (!is_unread(column) || !is_among(gist(column), choice_words) ||
        !holds_yes_or_no(sheet, column) || !first_row(sheet, column, is_filled))
      continue;
    sheet.use(column);
    has_chosen = true;
    for (std::size_t row = 0; row < gone.size(); ++row)
      gone[row] = gone[row] || yes_or_no(sheet.cell(column, row)) != true;
  }
  table.drop_edges(gone);
  for (const Column& column : sheet.columns().all) {
    const auto row =
        has_unread_rows(column) && !has_chosen ? row_in_doubt(sheet, column) : std::nullopt;
    if (!row) continue;
    throw sheet.question(
        column, *row,
        fmt::format("and may say which rows count; pass a condition such as {} for those to leave "
                    "out, or {} if all count",
                    selector_flag(FLAG("--without"), column.name, sheet.cell(column, *row)),
                    ignore_flag(sheet, column)));
  }
}

const Column* pair_weights(const Graph& table, const std::string& named, const Graph& network) {
  const Sheet sheet = Sheet::of_edges(table);
  if (!named.empty()) return &sheet.columns().require(named, FLAG("--weight"), "pairs", table.file);
  if (const Column* column = sheet.columns().find_any({"weight", "weights", "pair_weight"})) {
    sheet.use(*column);
    return column;
  }
  for (const Column& column : sheet.columns().all) {
    const std::string key = gist(column);
    const Column* same = network.edge_columns.find(column.name);
    if (!is_unread(column) || is_row_index(column) || is_among(key, describing_words) ||
        key.ends_with("id") || is_among(key, choice_words) || (same != nullptr && same->used) ||
        !holds_numbers(sheet, column))
      continue;
    const auto row = first_row(sheet, column,
                               [](std::string_view cell) { return table::any_number(cell) != 1; });
    if (!row) continue;
    throw sheet.question(
        column, *row,
        fmt::format("which may be the pair's weight; pass " FLAG("--weight {}") ", or {}",
                    table::shown(column.name), ignore_flag(sheet, column)));
  }
  return nullptr;
}

void doubt_target_weights(const Graph& table) {
  const Sheet sheet = Sheet::of_edges(table);
  const Column* column = sheet.columns().find_any({"weight", "weights"});
  if (column == nullptr) return;
  const auto row =
      first_row(sheet, *column, [](std::string_view cell) { return table::any_number(cell) != 1; });
  if (!row) return;
  throw sheet.question(*column, *row,
                       fmt::format("but a list only names nodes; also pass it to " FLAG(
                                       "--nodes") ", with " FLAG("--weight {}") ", or {}",
                                   table::shown(column->name), ignore_flag(sheet, *column)));
}

}  // namespace oddsmith::network
