#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "oddsmith/source.hpp"
#include "support/limits.hpp"

namespace oddsmith::table {

/// Which sheet to read, if the file is a workbook with several.
struct SheetChoice {
  std::string name = {};   ///< Or its position, from 1.
  std::string usual = {};  ///< The name of the one to take if none is named.
  bool has_flag = false;   ///< Whether --sheet is meant for this file.
};

/// As `read_source`, but the file may be gzipped, or a workbook, whose sheet comes as CSV. A path
/// such as book.xlsx#Towns names the sheet too. Throws: Error.
[[nodiscard]] Source read_text(const std::string& path, const Limits& limits,
                               SheetChoice sheet = {});

/// The extension of a file's name in lower case, without its dot: "csv" for a.CSV and a.csv.gz.
[[nodiscard]] std::string unpacked_ending(std::string_view path);

/// With ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// Without the spaces, tabs and no-break spaces at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// The form in which column names are compared: ASCII letters in lower case, and no spaces or
/// punctuation, so that "From Node" is "from_node".
[[nodiscard]] std::string folded(std::string_view name);

/// In quotes, cut short and with control characters replaced, for a message.
[[nodiscard]] std::string shown(std::string_view text);

[[nodiscard]] bool is_gzip(std::string_view bytes);

/// Throws: Error, for the file `name`, if it is damaged or unpacks to over 1 GiB.
[[nodiscard]] std::string gunzip(std::string_view packed, const std::string& name,
                                 const Limits& limits);

/// The decimal mark of a column. The other of the two, or a space, may group thousands.
enum class Decimal : std::uint8_t { unknown, point, comma };

/// A finite number as a spreadsheet shows it: 0.5, 5e-1, 50%, 0,5 or 1 234,5. Returns nothing for
/// any other text and, if the mark is unknown, for a number such as 1,234 that depends on it.
[[nodiscard]] std::optional<double> parse_number(std::string_view cell, Decimal mark);

/// As `parse_number` with a point, or else with a comma. It serves to tell numbers from words.
[[nodiscard]] std::optional<double> any_number(std::string_view cell);
[[nodiscard]] inline bool is_number(std::string_view cell) { return any_number(cell).has_value(); }

/// The only mark with which the cell is a number, or `unknown` if it is one with both or neither.
[[nodiscard]] Decimal evident_mark(std::string_view cell);

}  // namespace oddsmith::table
