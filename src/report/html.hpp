#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// The parts of a report: one HTML page that needs no other file, no network and no script.
namespace oddsmith::report {

/// Safe as the text of an element and as the value of an attribute in quotes.
[[nodiscard]] std::string escape_html(std::string_view text);

/// A table of plain text. Cells that hold numbers are set to the right.
[[nodiscard]] std::string html_table(const std::vector<std::string>& header,
                                     const std::vector<std::vector<std::string>>& rows);

/// `html` under a heading of plain text.
[[nodiscard]] std::string html_section(std::string_view heading, std::string_view html);

struct Page {
  std::string title;                                         ///< Plain text.
  std::vector<std::pair<std::string, std::string>> summary;  ///< Names and values, plain text.
  std::string body;                                          ///< HTML, below the summary.
  /// CSS, after the page's own, which sets --ink, --faint, --rule and --accent, and class `note`.
  std::string style = {};
};

[[nodiscard]] std::string html_page(const Page& page);

}  // namespace oddsmith::report
