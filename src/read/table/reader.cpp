#include "read/table/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "read/table/text.hpp"
#include "read/table/writer.hpp"
#include "support/error.hpp"

namespace oddsmith::table {
namespace {

constexpr int max_title_line = 12;

std::size_t filled(std::span<const std::string_view> cells) {
  return std::ranges::count_if(cells, [](std::string_view cell) { return !cell.empty(); });
}

std::size_t cell_count(std::string_view line, char separator) {
  Splitter alone(line, separator);
  alone.split();
  return alone.cells().size();
}

/// Such as #REF!, #NAME? and their translations, and the #### of a column that is too narrow.
bool is_spreadsheet_error(std::string_view cell) {
  if (cell.starts_with("Err:5")) return cell.size() == 7;
  if (!cell.starts_with('#') || cell.size() < 3) return false;
  const bool shouts = std::ranges::none_of(cell, [](char each) { return each >= 'a'; });
  return (shouts && (cell.ends_with('!') || cell.ends_with('?'))) || cell == "#N/A" ||
         cell == "#NV" || cell == "#N/D" || cell.find_first_not_of('#') == std::string_view::npos;
}

}  // namespace

bool marks_missing_value(std::string_view cell) {
  static constexpr auto marks = std::to_array<std::string_view>(
      {"NA",     "NaN",    "nan",       "<NA>",    "N/A",  "n/a",     "n.a.",   "NULL",
       "null",   "None",   "\\N",       "-",       "--",   "---",     "?",      ".",
       "\u2013", "\u2014", "undefined", "(blank)", "none", "unknown", "Unknown"});
  if (cell.empty() || (cell[0] >= '0' && cell[0] <= '9')) return false;
  return is_spreadsheet_error(cell) || std::ranges::find(marks, cell) != marks.end();
}

Reader::Reader(const Source& source, const Limits& limits, bool allow_blanks)
    : source_(source),
      dialect_(detect_dialect(source.text, allow_blanks)),
      splitter_(source.text, dialect_.separator),
      ticker_(limits) {
  if (is_separator_hint(splitter_.peek())) splitter_.skip_line();
}

/// A line that could be a row of the table is a comment only at the top, or in a plain list.
bool Reader::is_comment(std::string_view line) const {
  if (line.empty() || (line[0] != '#' && line[0] != '%' && !line.starts_with("```"))) return false;
  const bool plain = dialect_.separator == blanks || dialect_.separator == '\t';
  return (reads_as_comment(line) && (!started_ || plain)) ||
         cell_count(line, dialect_.separator) < dialect_.width;
}

/// A title fills the first cell alone. If it is padded to the table's width, it differs from a row
/// with empty cells only by the blank row below it.
bool Reader::is_title(std::size_t count) const {
  if (started_ || line_ > max_title_line || dialect_.width < 2 || cells_.size() > 1) return false;
  if (splitter_.at_end()) return false;
  Splitter below(splitter_.peek(), dialect_.separator);
  below.split();
  return count < dialect_.width || filled(below.cells()) == 0;
}

void Reader::take_cells() {
  if (splitter_.is_broken()) {
    throw input_error("TableError",
                      "a quote opens in this row and does not close at the end of a cell; close "
                      "it, or write a quote in a name as \"\" within quotes",
                      where());
  }
  std::span<std::string_view> cells = splitter_.cells();
  while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
  for (std::string_view& cell : cells) {
    if (cell.starts_with('\'') && could_be_formula(cell)) cell.remove_prefix(1);
  }
  cells_ = cells;
}

bool Reader::next() {
  while (!splitter_.at_end()) {
    ticker_.tick();
    line_ = splitter_.line();
    const std::string_view line = splitter_.peek();
    if (is_comment(line)) {
      splitter_.skip_line();
    } else {
      splitter_.split();
      take_cells();
      if (cells_.empty()) continue;
      if (!is_title(splitter_.cells().size())) return started_ = true;
    }
    if (!started_) preamble_.push_back(line);
  }
  return false;
}

void Reader::require_at_most(std::size_t columns) const {
  if (cells_.size() <= columns) return;
  throw input_error(
      "TableError",
      fmt::format("this row has {} cells, and the table {} columns; put quotes around "
                  "a value that holds the separator or a decimal comma",
                  cells_.size(), columns),
      where());
}

void Reader::require_present(std::size_t column) const {
  const std::string_view cell = (*this)[column];
  if (!marks_missing_value(cell)) return;
  // A cell that holds no quote is a view of the text.
  const bool quoted = cell.data() != source_.text.data() && *(cell.data() - 1) == '"';
  if (quoted && !is_spreadsheet_error(cell)) return;
  throw input_error(
      "TableError",
      fmt::format(
          "{} in column {} marks a missing value; fill it in or remove the row, or pass " FLAG(
              "--names id") " if it is a name",
          shown(cell), column + 1),
      where());
}

}  // namespace oddsmith::table
