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
td { overflow-wrap: anywhere; }
th { color: var(--faint); font-weight: 600; }
td.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
svg { max-width: 100%; height: auto; }
.note { color: var(--faint); font-size: .9rem; }
)";

bool is_number(std::string_view text) {
  return text.size() <= 24 && text.find_first_not_of("0123456789.,e+-%") == std::string_view::npos;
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
  std::string html = "<table>\n";
  if (std::ranges::count(header, "") < std::ssize(header)) {
    html += "<thead><tr>";
    for (const std::string& name : header) html += "<th>" + escape_html(name) + "</th>";
    html += "</tr></thead>\n";
  }
  for (const std::vector<std::string>& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row) {
      html += (is_number(cell) ? "<td class=\"number\">" : "<td>") + escape_html(cell) + "</td>";
    }
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

std::string html_section(std::string_view heading, std::string_view html) {
  return fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", escape_html(heading), html);
}

std::string html_page(const Page& page) {
  std::string summary;
  for (const auto& [name, value] : page.summary) {
    summary +=
        fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", escape_html(name), escape_html(value));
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
