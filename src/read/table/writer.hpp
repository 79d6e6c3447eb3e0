#pragma once

#include <string>
#include <string_view>

namespace oddsmith::table {

/// Whether a spreadsheet might run the text as a formula, once any leading apostrophes are gone.
[[nodiscard]] bool could_be_formula(std::string_view cell);

/// Adds one cell of CSV, in quotes where needed. Text that could be a formula gets an apostrophe
/// before it, which `Reader` takes off again.
void append_cell(std::string& out, std::string_view cell);

/// Adds a row of strings or string views, with its line end.
template <class Cells>
void append_row(std::string& out, const Cells& cells, char separator = ',') {
  bool first = true;
  for (const auto& cell : cells) {
    if (!first) out += separator;
    first = false;
    append_cell(out, cell);
  }
  out += '\n';
}

}  // namespace oddsmith::table
