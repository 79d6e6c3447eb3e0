#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace oddsmith::table {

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
