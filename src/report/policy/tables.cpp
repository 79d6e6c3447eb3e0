// The policy of an influence diagram.
#include "report/html.hpp"
#include "report/policy/parts.hpp"
#include "report/policy/report.hpp"
#include "report/text.hpp"

namespace oddsmith::report {
namespace {

/// A head, and a row for each case of those variables that make a difference.
Rows rows_of(const DecisionTable& table) {
  std::vector<std::pair<const DecisionTable::Variable*, std::size_t>> shown;  // With its stride.
  std::vector<bool> is_repeat(table.choices.size());
  Rows rows(1);
  for (std::size_t stride = table.choices.size();
       const DecisionTable::Variable& seen : table.seen) {
    stride /= seen.states.size();
    const auto is_first = [&](std::size_t at) { return at / stride % seen.states.size() == 0; };
    bool matters = false;
    for (std::size_t at = 0; at < is_repeat.size() && !matters; ++at)
      matters = !is_first(at) && table.choices[at] != table.choices[at - stride];
    for (std::size_t at = 0; at < is_repeat.size() && !matters; ++at)
      is_repeat[at] = is_repeat[at] || !is_first(at);
    if (!matters) continue;
    shown.emplace_back(&seen, stride);
    rows[0].push_back((shown.size() == 1 ? "if " : "and ") + seen.name);
  }
  rows[0].emplace_back(shown.empty() ? "always" : "then");
  for (std::size_t at = 0; at < is_repeat.size(); ++at) {
    if (is_repeat[at]) continue;
    std::vector<std::string>& row = rows.emplace_back();
    for (const auto& [seen, stride] : shown)
      row.push_back(seen->states[at / stride % seen->states.size()]);
    row.push_back(table.decision.states[table.choices[at]]);
  }
  return rows;
}

/// There can be millions, so each part is put in quotes only once.
void append_rules(const DecisionTable& table, std::string& text) {
  std::vector<std::vector<std::string>> pairs;
  for (const DecisionTable::Variable& seen : table.seen) {
    std::vector<std::string>& own = pairs.emplace_back();
    for (const std::string& state : seen.states)
      own.push_back((pairs.size() > 1 ? ", " : "") + json_string(seen.name) + ": " +
                    json_string(state));
  }
  const std::string start =
      "{\"variable\": " + json_string(table.decision.name) + ", \"observed\": {";
  std::vector<std::string> ends;
  for (const std::string& state : table.decision.states)
    ends.push_back("}, \"value\": " + json_string(state) + "}");
  std::vector<std::size_t> states(pairs.size());
  for (const std::uint32_t choice : table.choices) {
    text.append(text.back() == '[' ? "" : ", ").append(start);
    for (std::size_t i = 0; i < pairs.size(); ++i) text += pairs[i][states[i]];
    text += ends[choice];
    for (std::size_t i = pairs.size(); i-- > 0 && ++states[i] == pairs[i].size();) states[i] = 0;
  }
}

}  // namespace

std::string influence_json(const InfluenceResult& result) {
  const Result& summary = result.summary;
  std::string text = outcome_object(summary).text();
  text.back() = ',';
  text += " \"policy\": [";
  for (const DecisionTable& table : result.policy) append_rules(table, text);
  return std::move(text) + "]}\n";
}

std::string influence_table(const InfluenceResult& result) {
  std::string text = aligned(summary(result.summary), "");
  for (const DecisionTable& table : result.policy)
    text += section(printable(table.decision.name), rows_of(table));
  if (!result.summary.constraints.empty())
    text += section("Chances", chance_rows(result.summary.constraints, "at least "));
  return text;
}

std::string influence_page(const InfluenceResult& result, const std::string& model_name) {
  Page page = policy_frame(summary(result.summary), result.summary.constraints, model_name);
  for (const DecisionTable& table : result.policy) {
    const Rows rows = rows_of(table);
    page.body +=
        html_section(table.decision.name, html_table(rows[0], {rows.begin() + 1, rows.end()}));
  }
  return html_page(page);
}

}  // namespace oddsmith::report
