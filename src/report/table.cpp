#include "report/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace oddsmith::report {
namespace {

std::string bounds_text(const ConstraintResult& constraint) {
  const auto& [name, value, lower, upper, met] = constraint;
  if (lower && upper) return fmt::format("from {} to {}", value_text(*lower), value_text(*upper));
  if (lower) return "at least " + value_text(*lower);
  return upper ? "at most " + value_text(*upper) : "no bound";
}

/// Six, or as many as tell the ends of the interval apart.
int digits_for(const Sampled& sampled) {
  if (sampled.high <= sampled.low) return 6;
  const double size = std::max(std::abs(sampled.low), std::abs(sampled.high));
  return static_cast<int>(
      std::clamp(std::log10(size / (sampled.high - sampled.low)) + 3, 6.0, 12.0));
}

}  // namespace

std::string aligned(const Rows& rows, std::string_view indent) {
  constexpr std::size_t widest = 80;  // One long name must not push all other rows off the screen.
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], std::min(widest, characters(row[i])));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    text += indent;
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += printable(row[i]);
      if (i + 1 < row.size())
        text.append(2 + widths[i] - std::min(widths[i], characters(row[i])), ' ');
    }
    text += '\n';
  }
  return text;
}

std::string section(const std::string& title, const Rows& rows) {
  return fmt::format("\n{}\n{}", title, aligned(rows, "  "));
}

// Ten digits, unless they would pass off as whole a value that is not, such as five nines twice.
std::string value_text(double value) {
  std::string text = fmt::format("{:.10g}", value);
  const double shown = std::strtod(text.c_str(), nullptr);
  const bool misleads =
      shown == std::round(shown) && std::abs(shown - value) > 2e-14 * std::abs(value);
  return misleads ? fmt::format("{:.15g}", value) : text;
}

std::string estimate_text(double value, const Sampled& sampled) {
  return fmt::format("{0:.{3}g} (from {1:.{3}g} to {2:.{3}g})", value, sampled.low, sampled.high,
                     digits_for(sampled));
}

Rows summary(const Result& result) {
  std::string status = status_name(result.status);
  if (result.sampled) {
    status += fmt::format(", statistical at {:.6g}% confidence", 100 * result.sampled->confidence);
  }
  if (!result.stopped.empty()) status += fmt::format(" (stopped: {})", result.stopped);
  Rows rows{{"Status", status}};
  if (result.objective) rows.push_back({"Objective", value_text(*result.objective)});
  if (result.objective && result.sampled && result.sampled->low < result.sampled->high) {
    rows.back()[1] = estimate_text(*result.objective, *result.sampled);
  }
  if (result.status != Status::optimal) {
    if (result.bound)
      rows.push_back({"Bound", result.sampled ? fmt::format("{:.{}g}", *result.bound,
                                                            digits_for(*result.sampled))
                                              : value_text(*result.bound)});
    if (result.gap) rows.push_back({"Gap", fmt::format("{:.3g}%", 100 * *result.gap)});
  }
  rows.push_back({"Method", result.method + (result.reason.empty() ? "" : ": " + result.reason)});
  rows.push_back({"Time", fmt::format("{:.3f} s", result.stats.seconds)});
  return rows;
}

std::string status_name(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::feasible:
      return "feasible";
    case Status::infeasible:
      return "infeasible";
    case Status::unknown:
      break;
  }
  return "unknown";
}

std::size_t characters(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const unsigned char byte : text) {
    if ((byte >= 0x20 && byte != 0x7F) || byte == '\n' || byte == '\t') {
      shown += static_cast<char>(byte);
    } else {
      shown += fmt::format("\\x{:02X}\\", byte);
    }
  }
  return shown;
}

std::string probability_text(const QueryResult& query, int digits) {
  std::string mantissa = digits == 0 ? fmt::format("{}", query.probability)
                                     : fmt::format("{:.{}g}", query.probability, digits);
  if (query.exponent == 0) return mantissa;
  return mantissa == "10" ? fmt::format("1e{}", query.exponent + 1)
                          : fmt::format("{}e{}", mantissa, query.exponent);
}

Rows query_rows(const Result& result) {
  Rows rows;
  for (const QueryResult& query : result.queries) {
    const bool plain = !result.sampled && query.exponent == 0;
    rows.push_back({query.atom, plain ? value_text(query.probability)
                                      : probability_text(query, result.sampled ? 3 : 10)});
  }
  return rows;
}

Rows constraint_rows(const Result& result) {
  Rows rows;
  for (const ConstraintResult& constraint : result.constraints) {
    rows.push_back({constraint.name, value_text(constraint.value), bounds_text(constraint),
                    constraint.met ? "met" : "BROKEN"});
  }
  return rows;
}

Rows solution_rows(const Result& result) {
  Rows rows;
  if (!result.solutions) return rows;
  for (const auto& atoms : *result.solutions) {
    rows.push_back({fmt::format("{{{}}}", fmt::join(atoms, ", "))});
  }
  return rows;
}

std::string result_table(const Result& result) {
  std::string text = aligned(summary(result), "");
  if (result.objective || !result.constraints.empty()) {
    Rows rows;
    for (const std::string& atom : result.strategy) rows.push_back({atom});
    text += section(fmt::format("Strategy ({} true)", rows.size()), rows);
  }
  if (!result.queries.empty()) text += section("Probabilities", query_rows(result));
  if (!result.constraints.empty()) text += section("Constraints", constraint_rows(result));
  if (result.solutions) {
    text += section(fmt::format("Feasible strategies ({}{})", result.solutions->size(),
                                result.stopped.empty() ? "" : " so far"),
                    solution_rows(result));
  }
  return text;
}

std::string tunables_table(std::span<const Tunable> tunables) {
  std::string text;
  for (const Tunable& tunable : tunables) {
    text += fmt::format("{} ({}, {}; default {}{})\n    {}\n", tunable.name, tunable.type,
                        tunable.range, tunable.default_value,
                        tunable.condition.empty() ? "" : "; if " + tunable.condition, tunable.help);
  }
  return text;
}

std::string progress_line(const Progress& progress) {
  const std::optional<double> gap = progress.gain_gap ? progress.gain_gap : progress.gap;
  return fmt::format("{:.1f} s  incumbent {}  bound {}  gap {}{}", progress.seconds,
                     progress.objective ? value_text(*progress.objective) : "none",
                     value_text(progress.bound),
                     gap ? fmt::format("{:.3g}%", 100 * *gap) : "unknown",
                     progress.gain_gap ? " of the gain" : "");
}

}  // namespace oddsmith::report
