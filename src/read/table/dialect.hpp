#pragma once

#include <cstddef>
#include <string_view>

namespace oddsmith::table {

struct Dialect {
  char separator = ',';
  std::size_t width = 1;  ///< The number of cells in most rows, less columns that are empty.
};

/// The separator that cuts the first rows most evenly: a tab, semicolon, comma or bar, or with
/// `allow_blanks` a run of blanks. A first line `sep=;` settles it.
[[nodiscard]] Dialect detect_dialect(std::string_view text, bool allow_blanks);

/// Whether the line is Excel's `sep=;`.
[[nodiscard]] bool is_separator_hint(std::string_view line);

/// Whether the line starts with # or %, and not in the way that a name such as #tag would.
[[nodiscard]] bool reads_as_comment(std::string_view line);

}  // namespace oddsmith::table
