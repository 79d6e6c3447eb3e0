#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "read/table/text.hpp"
#include "read/table/workbook/archive.hpp"

namespace oddsmith::table {

/// One sheet of an .xlsx file as CSV, with a line for each row. Throws: Error.
[[nodiscard]] Source read_workbook(std::string_view bytes, const std::string& name,
                                   const SheetChoice& choice, const Limits& limits);

/// What a cell's format makes of its number.
struct NumberStyle {
  enum class Kind : std::uint8_t { plain, percent, date } kind = Kind::plain;
  int digits = 0;  ///< To which a whole number is padded with zeros.
};

/// What the sheets of a workbook share.
struct CellTables {
  std::vector<std::string> strings;
  std::vector<NumberStyle> styles;
  bool counts_from_1904 = false;
};

[[nodiscard]] std::vector<NumberStyle> read_styles(Archive& archive, const std::string& part,
                                                   const Limits& limits);
/// With all its digits, however few the sheet shows.
[[nodiscard]] std::string styled_number(double value, NumberStyle style, bool counts_from_1904);

[[nodiscard]] std::vector<std::string> read_shared_strings(Archive& archive,
                                                           const std::string& part,
                                                           const Limits& limits);
/// Empty if the sheet has no values. `name` is what messages call it.
[[nodiscard]] std::string read_cells(Archive& archive, const std::string& part,
                                     const std::string& name, const CellTables& tables,
                                     const Limits& limits);

}  // namespace oddsmith::table
