// The values of a sheet, and the texts that sheets share.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "read/table/workbook/workbook.hpp"
#include "read/table/writer.hpp"
#include "support/error.hpp"
#include "support/unicode.hpp"

namespace oddsmith::table {
namespace {

constexpr std::size_t max_sheet_rows = 1'048'576;
constexpr std::size_t max_sheet_columns = 16'384;
constexpr std::size_t max_sheet_bytes = std::size_t{1} << 30U;

std::optional<std::size_t> index_in(std::string_view text, int base = 10) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), index, base);
  return error == std::errc() && end == text.end() ? std::optional(index) : std::nullopt;
}

/// Resolves escapes such as _x000D_. Line ends become spaces, so that a row stays one line.
std::string cell_text(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const bool fits = text.starts_with("_x") && text.size() > 6 && text[6] == '_';
    const std::size_t code = fits ? index_in(text.substr(2, 4), 16).value_or(0) : 0;
    const bool is_escape = code > 0 && (code < 0xD800 || code >= 0xE000);
    if (is_escape) {
      append_utf8(plain, code);
    } else {
      plain += text[0];
    }
    text.remove_prefix(is_escape ? 7 : 1);
  }
  std::erase(plain, '\r');
  std::ranges::replace(plain, '\n', ' ');
  return composed(trimmed(plain));
}

/// Gathers a value, or the runs of a text without their guides to pronunciation.
class ValueReader : public XmlReader {
 protected:
  ValueReader(const std::string& name, const Limits& limits)
      : XmlReader(name, "FileError", false, limits) {}

  void follow(std::string_view tag, bool opens) {
    if (tag == "rPh") in_guide_ = opens;
    if (tag == "t" || tag == "v") in_value_ = opens;
  }
  void characters(std::string_view text) override {
    if (in_value_ && !in_guide_) value += text;
  }

  std::string value;

 private:
  bool in_value_ = false;
  bool in_guide_ = false;
};

class SharedStringReader : public ValueReader {
 public:
  SharedStringReader(const std::string& name, const Limits& limits) : ValueReader(name, limits) {}

  std::vector<std::string> strings;

 private:
  void start(std::string_view tag, XmlAttributes /*attributes*/) override {
    if (tag == "si") value.clear();
    follow(tag, true);
  }
  void end(std::string_view tag) override {
    if (tag == "si") strings.push_back(cell_text(value));
    follow(tag, false);
  }
};

class CellReader : public ValueReader {
 public:
  CellReader(const std::string& name, const CellTables& tables, const Limits& limits)
      : ValueReader(name, limits), name_(name), tables_(tables), limits_(limits) {}

  /// Rows are padded to one width, as a spreadsheet saves them.
  [[nodiscard]] std::string csv() const {
    std::string text;
    for (const Row& row : rows_) {
      limits_.check();
      text += row.text;
      if (row.width > 0) text.append(width_ - row.width, ',');
      text += '\n';
    }
    return text;
  }

 private:
  struct Row {
    std::string text;
    std::size_t width = 0;
  };

  [[nodiscard]] Error error(const std::string& message) const {
    const auto place = [](std::size_t at) {
      return static_cast<int>(std::max<std::size_t>(at, 1));
    };
    return input_error("FileError", message, {name_, place(row_), place(column_)});
  }
  [[nodiscard]] Error damaged() const {
    return error("this part of the sheet is damaged; open the workbook and save it again");
  }

  void start(std::string_view tag, XmlAttributes attributes) override {
    follow(tag, true);
    if (tag == "row") {
      const std::string_view given = attributes["r"];
      const std::size_t row = given.empty() ? row_ + 1 : index_in(given).value_or(0);
      if (row <= row_ || row > max_sheet_rows) throw damaged();
      row_ = row;
      column_ = 0;
    } else if (tag == "c") {
      start_cell(attributes);
    } else if (tag == "f") {
      has_formula_ = true;
    }
  }

  void start_cell(XmlAttributes attributes) {
    std::size_t column = 0;
    for (const char letter : attributes["r"].substr(0, 4)) {
      if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    if (column == 0) column = column_ + 1;
    if (row_ == 0 || column <= column_ || column > max_sheet_columns) throw damaged();
    column_ = column;
    type_ = attributes["t"];
    const std::size_t style = index_in(attributes["s"]).value_or(0);
    style_ = style < tables_.styles.size() ? tables_.styles[style] : NumberStyle{};
    has_formula_ = false;
    value.clear();
  }

  [[nodiscard]] std::string content() const {
    if (type_ == "str" || type_ == "inlineStr") return cell_text(value);
    const std::string_view text = stripped(value);
    if (text.empty() && has_formula_) {
      throw error(
          "the result of this cell's formula was not saved; open the workbook in a spreadsheet "
          "program and save it there");
    }
    if (text.empty() || type_ == "e" || type_ == "d") return cell_text(text);
    if (type_ == "b") return text == "1" || text == "true" ? "TRUE" : "FALSE";
    if (type_ == "s") {
      const std::size_t index = index_in(text).value_or(tables_.strings.size());
      if (index >= tables_.strings.size()) throw damaged();
      return tables_.strings[index];
    }
    if (text.size() > 15 && index_in(text))
      return std::string(text);  // An id too long for a double.
    const std::optional<double> number = parse_number(text, Decimal::point);
    return number ? styled_number(*number, style_, tables_.counts_from_1904) : cell_text(text);
  }

  void end(std::string_view tag) override {
    follow(tag, false);
    const std::string text = tag == "c" ? content() : "";
    if (text.empty()) return;
    rows_.resize(row_);
    Row& row = rows_.back();
    if (column_ <= row.width) throw damaged();
    if (row.width == 0) ++filled_rows_;
    width_ = std::max(width_, column_);
    bytes_ += text.size();
    if (bytes_ + filled_rows_ * width_ > max_sheet_bytes)
      throw error("the sheet makes more than the limit of 1 GiB as text; remove rows or columns");
    if (text.size() > 1000) limits_.check();  // A few bytes of the sheet stand for a shared text.
    row.text.append(column_ - std::max<std::size_t>(row.width, 1), ',');
    append_cell(row.text, text);
    row.width = column_;
  }

  const std::string& name_;
  const CellTables& tables_;
  const Limits& limits_;
  std::vector<Row> rows_;
  std::size_t filled_rows_ = 0;
  std::size_t width_ = 0;
  std::size_t bytes_ = 0;
  std::size_t row_ = 0;  // Of the open cell, from 1, as is the next.
  std::size_t column_ = 0;
  std::string type_;
  NumberStyle style_;
  bool has_formula_ = false;
};

}  // namespace

std::vector<std::string> read_shared_strings(Archive& archive, const std::string& part,
                                             const Limits& limits) {
  SharedStringReader reader(archive.name(), limits);
  archive.parse(part, reader);
  return std::move(reader.strings);
}

std::string read_cells(Archive& archive, const std::string& part, const std::string& name,
                       const CellTables& tables, const Limits& limits) {
  CellReader reader(name, tables, limits);
  archive.parse(part, reader);
  return reader.csv();
}

}  // namespace oddsmith::table
