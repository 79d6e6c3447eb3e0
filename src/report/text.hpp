#pragma once

#include <span>
#include <string>
#include <vector>

#include "api/tasks.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"
#include "solve/options.hpp"

namespace oddsmith::report {

/// Text for people.
[[nodiscard]] std::string result_table(const Result& result);
[[nodiscard]] std::string tunables_table(std::span<const Tunable> tunables);
/// Without a line end, so that a terminal can overwrite it.
[[nodiscard]] std::string progress_line(const Progress& progress);

using Rows = std::vector<std::vector<std::string>>;

/// Left-aligned columns, two spaces apart.
[[nodiscard]] std::string aligned(const Rows& rows, std::string_view indent);
[[nodiscard]] std::string section(const std::string& title, const Rows& rows);
/// The names and values at the top of a result.
[[nodiscard]] Rows summary(const Result& result);
[[nodiscard]] Rows query_rows(const Result& result);
[[nodiscard]] Rows constraint_rows(const Result& result);
[[nodiscard]] Rows solution_rows(const Result& result);
[[nodiscard]] std::string value_text(double value);
[[nodiscard]] std::string estimate_text(double value, const Sampled& sampled);
[[nodiscard]] std::string status_name(Status status);
/// With so many significant digits or, for 0, as many as it takes to read the same number back.
[[nodiscard]] std::string probability_text(const QueryResult& query, int digits);
/// The length of UTF-8 text.
[[nodiscard]] std::size_t characters(std::string_view text);
/// With control characters written out, so that a name cannot command a terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// Results in the layouts that ProbLog prints.
[[nodiscard]] std::string inference_text(const std::vector<QueryResult>& queries,
                                         const std::vector<std::string>& remarks = {});
/// As `problog_result(Atom, Probability).` facts.
[[nodiscard]] std::string inference_facts(std::vector<QueryResult> queries);
[[nodiscard]] std::string decision_text(const Decided& decided);

}  // namespace oddsmith::report
