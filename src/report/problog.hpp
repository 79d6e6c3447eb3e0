#pragma once

#include <string>
#include <vector>

#include "api/tasks.hpp"

/// Results in the layouts that ProbLog prints.
namespace oddsmith::report {

[[nodiscard]] std::string inference_text(const std::vector<QueryResult>& queries);
/// As `problog_result(Atom, Probability).` facts.
[[nodiscard]] std::string inference_facts(std::vector<QueryResult> queries);
[[nodiscard]] std::string decision_text(const Decided& decided);

}  // namespace oddsmith::report
