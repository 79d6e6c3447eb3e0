#include "report/html.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace oddsmith::report {
namespace {

constexpr std::string_view base_style = R"(
:root { --ink: #1c2430; --faint: #5d6877; --rule: #d9dee5; --accent: #c2410c; }
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: #fff;
       max-width: 66rem; margin: 1.5rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.1rem; margin: 1.6rem 0 .5rem; }
section { overflow-x: auto; }
table { border-collapse: collapse; }
th, td { text-align: left; padding: .2rem 1.2rem .2rem 0; border-bottom: 1px solid var(--rule);
         vertical-align: top; }
.long { overflow-wrap: anywhere; min-width: 8em; }
th { color: var(--faint); font-weight: 600; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
svg { max-width: 100%; height: auto; }
.note { color: var(--faint); font-size: .9rem; }
)";

constexpr std::size_t longest_unbroken = 14;

bool is_number(std::string_view text) {
  return text.size() <= 24 && text.find_first_not_of("0123456789.,e+-%") == std::string_view::npos;
}

/// Only a long text may break inside a word, or a narrow column would break them all.
std::string cell_of(const char* tag, const std::string& text, bool is_in_numbers) {
  const char* kind = text.size() > longest_unbroken && !is_number(text) ? " class=\"long\""
                     : is_in_numbers                                    ? " class=\"number\""
                                                                        : "";
  return fmt::format("<{0}{1}>{2}</{0}>", tag, kind, escape_html(text));
}

}  // namespace

std::string escape_html(std::string_view text) {
  std::string html;
  for (const unsigned char each : text) {
    if (std::string_view("&<>\"'").find(static_cast<char>(each)) != std::string_view::npos) {
      html += fmt::format("&#{};", static_cast<int>(each));
    } else if ((each < 0x20 && each != '\n' && each != '\t') || each == 0x7F) {
      html += "\uFFFD";
    } else {
      html += static_cast<char>(each);
    }
  }
  return html;
}

std::string html_table(const std::vector<std::string>& header,
                       const std::vector<std::vector<std::string>>& rows) {
  std::vector<bool> are_numbers(header.size(), true);
  for (const std::vector<std::string>& row : rows) {
    are_numbers.resize(std::max(are_numbers.size(), row.size()), true);
    for (std::size_t column = 0; column < row.size(); ++column)
      are_numbers[column] = are_numbers[column] && is_number(row[column]);
  }
  const auto row_of = [&](const std::vector<std::string>& cells, const char* tag) {
    std::string html = "<tr>";
    for (std::size_t column = 0; column < cells.size(); ++column)
      html += cell_of(tag, cells[column], are_numbers[column]);
    return html + "</tr>\n";
  };
  std::string html = "<table>\n";
  if (std::ranges::count(header, "") < std::ssize(header))
    html += "<thead>" + row_of(header, "th") + "</thead>\n";
  for (const std::vector<std::string>& row : rows) html += row_of(row, "td");
  return html + "</table>\n";
}

std::string html_section(std::string_view heading, std::string_view html) {
  return fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", escape_html(heading), html);
}

std::string html_page(const Page& page) {
  std::string summary;
  for (const auto& [name, value] : page.summary) {
    summary +=
        fmt::format("<tr><th>{}</th>{}</tr>\n", escape_html(name), cell_of("td", value, false));
  }
  if (!summary.empty()) summary = "<table class=\"summary\">\n" + summary + "</table>\n";
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}{2}</style>
</head>
<body>
<h1>{0}</h1>
{3}{4}</body>
</html>
)",
                     escape_html(page.title), base_style, page.style, summary, page.body);
}

}  // namespace oddsmith::report
