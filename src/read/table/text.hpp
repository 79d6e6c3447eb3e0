#pragma once

#include <string>
#include <string_view>

#include "oddsmith/source.hpp"
#include "support/limits.hpp"

namespace oddsmith::table {

/// As `read_source`, but the file may be gzipped. Throws: Error.
[[nodiscard]] Source read_text(const std::string& path, const Limits& limits);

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

}  // namespace oddsmith::table
