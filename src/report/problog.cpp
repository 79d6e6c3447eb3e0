#include "report/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace oddsmith::report {
namespace {

using Lines = std::vector<std::pair<std::string, std::string>>;

/// Sorted by atom, with the atoms aligned to the right.
std::string layout(Lines lines) {
  std::ranges::sort(lines);
  std::size_t width = 0;
  for (const auto& line : lines) width = std::max(width, characters(line.first));
  std::string text;
  for (const auto& [atom, value] : lines) {
    text += fmt::format("{}{}:\t{}\n", std::string(width - characters(atom), ' '), printable(atom),
                        value);
  }
  return lines.empty() ? "\n" : text;
}

/// As Python prints a float.
std::string float_text(std::string shortest) {
  if (shortest.find_first_of(".e") == std::string::npos) shortest += ".0";
  return shortest;
}

}  // namespace

std::string inference_text(const std::vector<QueryResult>& queries,
                           const std::vector<std::string>& remarks) {
  Lines lines;
  for (const QueryResult& query : queries) {
    lines.emplace_back(query.atom, fmt::format("{:<10}", probability_text(query, 8)) +
                                       (remarks.empty() ? "" : remarks[lines.size()]));
  }
  return layout(std::move(lines));
}

std::string inference_facts(std::vector<QueryResult> queries) {
  std::ranges::sort(queries, {}, &QueryResult::atom);
  std::string text;
  for (const QueryResult& query : queries) {
    text += fmt::format("problog_result({}, {}).\n", printable(query.atom),
                        float_text(probability_text(query, 0)));
  }
  return text;
}

std::string decision_text(const Decided& decided) {
  const Result& result = decided.result;
  if (!result.objective) return status_name(result.status) + "\n";
  Lines lines;
  for (const std::string& atom : decided.decisions) {
    lines.emplace_back(atom, std::ranges::binary_search(result.strategy, atom) ? "1 " : "0 ");
  }
  return fmt::format("{}SCORE: {}\n", layout(std::move(lines)),
                     float_text(fmt::format("{}", *result.objective)));
}

}  // namespace oddsmith::report
