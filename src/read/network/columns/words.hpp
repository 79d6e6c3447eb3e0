#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "read/network/sheet.hpp"

/// What the names and cells of columns are compared with.
namespace oddsmith::network {

/// Whether `word` is among `words`, which have blanks between them.
[[nodiscard]] bool is_among(std::string_view word, std::string_view words);

/// Whether one of `words` is a part of `text`.
[[nodiscard]] bool holds_any(std::string_view text, std::initializer_list<std::string_view> words);

/// The folded name, less what only says whose it is: "active" for `is_active` and `Line active`.
[[nodiscard]] std::string gist(const Column& column);

/// Of true and false as programs and spreadsheets write them: 1, 0.0, TRUE, no, x and the like.
[[nodiscard]] std::optional<bool> yes_or_no(std::string_view cell);

/// Whether every cell is empty or one of those.
[[nodiscard]] bool holds_yes_or_no(const Sheet& sheet, const Column& column);

/// Whether the column numbers the rows, as the index of pandas does.
[[nodiscard]] bool is_row_index(const Column& column);

/// Whether nothing has been made of the column yet, and --ignore does not name it.
[[nodiscard]] inline bool is_unread(const Column& column) {
  return !column.used && !column.ignored;
}

/// Likewise for some of its rows, where conditions have selected the others.
[[nodiscard]] inline bool has_unread_rows(const Column& column) {
  return is_unread(column) || (!column.ignored && !column.selected.empty());
}

[[nodiscard]] inline bool is_selected(const Sheet& sheet, const Column& column, std::size_t row) {
  return !column.selected.empty() && column.selected[sheet.index(row)];
}

/// The one that numbers parallel edges, if any.
[[nodiscard]] const Column* circuit_column(const Columns& columns);

/// Whether two cells hold the same text, or the same number.
[[nodiscard]] bool same_value(std::string_view cell, std::string_view other);

/// The first row whose cell passes the test, and that no condition has selected.
template <class Test>
[[nodiscard]] std::optional<std::size_t> first_row(const Sheet& sheet, const Column& column,
                                                   Test test) {
  for (std::size_t row = 0; row < sheet.size(); ++row) {
    if (!is_selected(sheet, column, row) && test(sheet.cell(column, row))) return row;
  }
  return std::nullopt;
}

/// "--ignore 'NAME'".
[[nodiscard]] std::string ignore_flag(const Sheet& sheet, const Column& column);

/// Such as "--without 'NAME=CELL'".
[[nodiscard]] std::string selector_flag(std::string_view flag, const std::string& name,
                                        std::string_view cell);

}  // namespace oddsmith::network
