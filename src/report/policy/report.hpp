#pragma once

#include <string>

#include "api/policy.hpp"
#include "oddsmith/influence.hpp"

namespace oddsmith::report {

[[nodiscard]] std::string policy_json(const PolicyResult& result);
/// A summary, the policy as an indented tree, and the probabilities reached.
[[nodiscard]] std::string policy_table(const PolicyResult& result);
/// The same as an HTML page, whose branches fold.
[[nodiscard]] std::string policy_page(const PolicyResult& result, const std::string& model_name);

/// Likewise, with a table for each decision.
[[nodiscard]] std::string influence_json(const InfluenceResult& result);
[[nodiscard]] std::string influence_table(const InfluenceResult& result);
[[nodiscard]] std::string influence_page(const InfluenceResult& result,
                                         const std::string& model_name);

[[nodiscard]] std::string domains_json(const PolicyDomains& domains);
[[nodiscard]] std::string domains_table(const PolicyDomains& domains);

}  // namespace oddsmith::report
