#include "report/result_page.hpp"

#include <fmt/format.h>
#include "report/inference.hpp"

namespace oddsmith::report {

Page summary_page(const std::string& title, const Rows& summary) {
  Page page{title, {}, {}};
  for (const std::vector<std::string>& row : summary) page.summary.emplace_back(row[0], row[1]);
  return page;
}

std::string table_section(std::string_view heading, const std::vector<std::string>& header,
                          Rows rows) {
  constexpr std::size_t most_rows = 1000;
  if (rows.empty()) return "";
  std::string note;
  if (rows.size() > most_rows) {
    note = fmt::format("<p class=\"note\">The first {} of {}; --json has them all.</p>\n",
                       most_rows, rows.size());
    rows.resize(most_rows);
  }
  return html_section(heading, html_table(header, rows) + note);
}

std::string result_html(const Result& result, const std::string& title) {
  Page page = summary_page(title, summary(result));
  Rows atoms;
  for (const std::string& atom : result.strategy) atoms.push_back({atom});
  page.body += table_section("Strategy", {"True decision"}, std::move(atoms));
  page.body += table_section("Probabilities", {"Query", "Probability"}, query_rows(result));
  page.body +=
      table_section("Constraints", {"Constraint", "Value", "Bound", ""}, constraint_rows(result));
  page.body += table_section("Feasible strategies", {"True decisions"}, solution_rows(result));
  return html_page(page);
}

std::string inference_html(std::span<const Inference> inferences) {
  Page page{"Probabilities", {}, {}};
  for (const auto& [program, found] : inferences) {
    Rows rows;
    std::vector<std::string> header{"Query", "Probability"};
    for (const QueryResult& query : found.queries)
      rows.push_back({query.atom, probability_text(query, 10)});
    for (std::size_t i = 0; i < found.bounds.size(); ++i)
      rows[i].insert(rows[i].end(),
                     {value_text(found.bounds[i].first), value_text(found.bounds[i].second)});
    if (!found.bounds.empty()) header = {"Query", "Estimate", "At least", "At most"};
    page.body += rows.empty() ? html_section(program, "<p>There are no queries.</p>\n")
                              : table_section(program, header, std::move(rows));
    if (!found.bounds.empty()) page.body += "<p>" + escape_html(promise_of(found)) + ".</p>\n";
  }
  return html_page(page);
}

}  // namespace oddsmith::report
