#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "oddsmith/source.hpp"
#include "read/table/dialect.hpp"
#include "read/table/splitter.hpp"
#include "support/limits.hpp"

namespace oddsmith::table {

/// Whether the cell is what programs and people write for a missing value: NA, -, #REF! and so on.
[[nodiscard]] bool marks_missing_value(std::string_view cell);

/// The rows of a CSV or TSV file as spreadsheets save it, one at a time. It finds the separator,
/// and passes over blank rows, comments and a title. Whether the first row is a header is for the
/// caller to say.
///
///     const Source source = read_text(path, limits);
///     for (Reader rows(source, limits); rows.next();) use(rows.cells());
class Reader {
 public:
  /// `source` outlives the reader. With `allow_blanks`, spaces may be the separator.
  Reader(const Source& source, const Limits& limits, bool allow_blanks = false);

  /// Moves to the next row, and returns false if there is none.
  /// Throws: Error for a quote that is not closed; LimitReached.
  bool next();

  /// The row without its empty cells at the end, so never empty. Valid until `next`. The mark that
  /// `append_row` puts before a formula is taken off.
  [[nodiscard]] std::span<const std::string_view> cells() const { return cells_; }
  /// Empty past the end of the row.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  /// Throws: Error if the row has a value beyond so many columns.
  void require_at_most(std::size_t columns) const;
  /// Throws: Error if the cell marks a missing value. In quotes, only a spreadsheet's error does.
  void require_present(std::size_t column) const;

  /// Where the row starts.
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] Location where() const { return {source_.name, line_, 1}; }
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  /// The comments and titles above the first row, once that has been read.
  [[nodiscard]] const std::vector<std::string_view>& preamble() const { return preamble_; }

 private:
  [[nodiscard]] bool is_comment(std::string_view line) const;
  [[nodiscard]] bool is_title(std::size_t cell_count) const;
  void take_cells();

  const Source& source_;
  Dialect dialect_;
  Splitter splitter_;
  Ticker ticker_;
  std::span<const std::string_view> cells_;
  std::vector<std::string_view> preamble_;
  int line_ = 0;
  bool started_ = false;
};

}  // namespace oddsmith::table
