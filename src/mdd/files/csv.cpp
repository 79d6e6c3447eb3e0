#include "mdd/files/files.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "oddsmith/mdd/build.hpp"
#include "read/table/text.hpp"

namespace oddsmith::mdd {
namespace {

using Warn = std::function<void(const std::string&)>;

/// The distinct texts of one column, numbered as they are met.
class Vocabulary {
 public:
  Value intern(std::string_view text) {
    const std::uint32_t id =
        index_.intern(std::hash<std::string_view>()(text), texts_.size(),
                      [&](std::uint32_t known) { return texts_[known] == text; });
    if (id == texts_.size()) texts_.emplace_back(text);
    return static_cast<Value>(id);
  }

  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }
  [[nodiscard]] std::size_t numbers() const {
    return std::ranges::count_if(texts_, table::is_number);
  }
  [[nodiscard]] bool is_numeric() const { return !texts_.empty() && numbers() == texts_.size(); }

  /// Rewrites whole numbers that a spreadsheet formatted, such as 12.0, the plain way. Codes such
  /// as 007 and 2E1 have neither a decimal mark nor a space, and stay as they are.
  void simplify_numbers() {
    table::Decimal mark = table::Decimal::unknown;
    for (const std::string& text : texts_) {
      if (mark == table::Decimal::unknown) mark = table::evident_mark(text);
    }
    for (std::string& text : texts_) {
      if (text.find_first_not_of("0123456789+-eE") == std::string::npos || text.ends_with('%'))
        continue;
      const double number = table::parse_number(text, mark).value_or(0.5);
      if (std::abs(number) <= INT32_MAX && number == std::trunc(number)) {
        text = std::to_string(static_cast<Value>(number));
      }
    }
  }

  /// The final value of each text. Fills `words` unless they are all integers.
  std::vector<Value> settle(std::vector<std::string>& words) const {
    std::vector<Value> values;
    for (const std::string& text : texts_) {
      if (const std::optional<Value> value = plain_integer(text)) values.push_back(*value);
    }
    if (values.size() == texts_.size()) return values;
    std::vector<std::uint32_t> order(texts_.size());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::sort(order, word_less,
                      [&](std::uint32_t id) { return std::string_view(texts_[id]); });
    values.resize(texts_.size());
    for (const std::uint32_t id : order) {
      if (words.empty() || words.back() != texts_[id]) words.push_back(texts_[id]);
      values[id] = static_cast<Value>(words.size() - 1);
    }
    return values;
  }

 private:
  std::vector<std::string> texts_;
  HashIndex index_;
};

class TableReader {
 public:
  TableReader(const Source& source, const Warn& warn, const Context& context)
      : rows_(source, Internal::limits(context)), warn_(warn), context_(context) {
    if (!rows_.next()) {
      throw input_error("TableError", "the table has no rows; give one tuple a row",
                        {source.name, 1, 1});
    }
    first_.assign(rows_.cells().begin(), rows_.cells().end());
    first_place_ = rows_.where();
    vocabularies_.resize(first_.size());
    if (!warn_) return;
    warn_of_titles(rows_, source, [&](const Location& where, const std::string& message) {
      warn_(diagnostic(where, "warning", message));
    });
    if (first_.size() == 1) warn_of_spaces(source);
  }

  Relation read(Header header) && {
    while (rows_.next()) add_row(rows_.cells(), rows_.line());
    std::vector<Column> columns(first_.size());
    if (header == Header::present || (header == Header::guess && guess_header())) {
      for (std::size_t at = 0; at < columns.size(); ++at) columns[at].name = first_[at];
    } else {
      add_row(std::vector<std::string_view>(first_.begin(), first_.end()), first_place_.line);
    }
    std::vector<std::vector<Value>> values;
    for (std::size_t at = 0; at < columns.size(); ++at) values.push_back(settle(at, columns[at]));
    for (std::size_t row = 0; row < cells_.size(); row += columns.size()) {
      for (std::size_t at = 0; at < columns.size(); ++at)
        cells_[row + at] = values[at][cells_[row + at]];
    }
    return {from_table(columns.size(), cells_, context_), std::move(columns)};
  }

 private:
  void add_row(std::span<const std::string_view> cells, int line) {
    const auto fault = [&](const std::string& message) {
      return input_error("TableError", message, {first_place_.file, line, 1});
    };
    if (cells.size() != first_.size()) throw uneven(cells.size(), line);
    for (std::size_t at = 0; at < cells.size(); ++at) {
      if (cells[at].empty())
        throw fault(fmt::format("column {} is empty; give it a value", at + 1));
      cells_.push_back(vocabularies_[at].intern(cells[at]));
    }
  }

  /// Blames the first row if it is the one that differs from most.
  [[nodiscard]] Error uneven(std::size_t size, int line) const {
    std::pair odd(size, line);
    std::pair usual(first_.size(), first_place_.line);
    if (cells_.empty() && size == rows_.dialect().width) std::swap(odd, usual);
    return input_error(
        "TableError",
        fmt::format(
            "this row has {} value{}, but line {} has {}; every row needs one in each column",
            odd.first, odd.first == 1 ? "" : "s", usual.second, usual.first),
        {first_place_.file, odd.second, 1});
  }

  void warn_of_spaces(const Source& source) const {
    const table::Dialect spaced = table::detect_dialect(source.text, true);
    if (spaced.separator != table::blanks || spaced.width < 2) return;
    warn(
        "the table is read as one column, since spaces do not separate values; put commas or tabs "
        "between them (or quotes around each row to confirm)");
  }

  [[nodiscard]] bool guess_header() const {
    bool above_numbers = false;
    std::string doubt;  // Why the first row looks like a tuple.
    for (std::size_t at = 0; at < first_.size(); ++at) {
      const std::string& cell = first_[at];
      if (table::is_number(cell)) {
        doubt = table::shown(cell) + " is a number";
      } else if (vocabularies_[at].is_numeric()) {
        above_numbers = true;
      } else if (std::ranges::count(vocabularies_[at].texts(), cell) > 0) {
        doubt = table::shown(cell) + " recurs in its column";
      }
    }
    if (above_numbers && !doubt.empty()) {
      warn(fmt::format(
          "this row is read as the columns' names, though {}; if it is a tuple, pass --no-header "
          "(or --header to confirm)",
          doubt));
    } else if (!above_numbers && doubt.empty()) {
      warn(
          "this row is read as a tuple; if it names the columns, pass --header (or --no-header "
          "to confirm)");
    }
    return above_numbers;
  }

  std::vector<Value> settle(std::size_t at, Column& column) {
    Vocabulary& vocabulary = vocabularies_[at];
    const bool mostly_numbers = 2 * vocabulary.numbers() > vocabulary.texts().size();
    if (mostly_numbers) vocabulary.simplify_numbers();
    std::vector<Value> values = vocabulary.settle(column.words);
    if (mostly_numbers && !column.words.empty()) {
      warn(
          fmt::format("column {} is read as words, which match only as they are spelt, since {} "
                      "is not a plain 32-bit integer",
                      at + 1, table::shown(column.words.back())));
    }
    return values;
  }

  void warn(const std::string& message) const {
    if (warn_) warn_(diagnostic(first_place_, "warning", message));
  }

  table::Reader rows_;
  const Warn& warn_;
  const Context& context_;
  std::vector<std::string> first_;  // Held back until the rest shows whether it is a header.
  Location first_place_;
  std::vector<Vocabulary> vocabularies_;
  std::vector<Value> cells_;
};

}  // namespace

bool starts_with_names(const Source& source, const std::vector<Column>& columns,
                       const Context& context) {
  table::Reader rows(source, Internal::limits(context));
  if (!rows.next() || std::ranges::all_of(columns, &std::string::empty, &Column::name))
    return false;
  std::vector<std::string> found;
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const std::string_view cell : rows.cells()) found.push_back(table::folded(cell));
  for (const Column& column : columns) names.push_back(table::folded(column.name));
  std::ranges::sort(found);
  std::ranges::sort(names);
  return found == names;
}

void warn_of_titles(const table::Reader& rows, const Source& source, const WarningSink& warn) {
  const char* counted = source.text.data();
  int line = 1;
  for (const std::string_view skipped : rows.preamble()) {
    line +=
        static_cast<int>(std::count(std::exchange(counted, skipped.data()), skipped.data(), '\n'));
    if (!warn || table::reads_as_comment(skipped)) continue;
    warn({source.name, line, 1},
         fmt::format("{} is skipped as a title, since the rows below have {} values; fill in its "
                     "row, quote any decimal commas, or start it with '# ' to confirm",
                     table::shown(skipped), rows.dialect().width));
  }
}

Relation read_csv(const Source& source, Header header, const Warn& warn, const Context& context) {
  return TableReader(source, warn, context).read(header);
}

}  // namespace oddsmith::mdd
