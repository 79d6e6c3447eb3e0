#pragma once

#include "oddsmith/policy.hpp"
#include "report/html.hpp"
#include "report/json_parts.hpp"
#include "report/text.hpp"

/// What the reports of multi-stage problems and of influence diagrams share.
namespace oddsmith::report {

/// All but the policy. The result's constraints are its chances.
[[nodiscard]] Object outcome_object(const Result& result);
[[nodiscard]] Rows chance_rows(const std::vector<ConstraintResult>& chances,
                               std::string_view before_threshold);
[[nodiscard]] Page policy_frame(const Rows& summary, const std::vector<ConstraintResult>& chances,
                                const std::string& model_name);
[[nodiscard]] Result summary_result(const PolicyResult& result);

}  // namespace oddsmith::report
