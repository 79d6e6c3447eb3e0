#include <fmt/format.h>

#include "report/json_parts.hpp"
#include "report/policy/report.hpp"
#include "report/text.hpp"

namespace oddsmith::report {
namespace {

Object slot(const PolicyRule& rule, const std::vector<std::string>& observations) {
  Object observed;
  for (std::size_t i = 0; i < rule.observed.size(); ++i)
    observed.add(observations[i], std::to_string(rule.observed[i]));
  Object object;
  object.add("variable", json_string(rule.variable)).add("observed", observed.text());
  return object;
}

}  // namespace

std::string policy_json(const PolicyResult& result) {
  const auto rule = [&](const PolicyRule& each) {
    return slot(each, result.observations).add("value", std::to_string(each.value)).text();
  };
  Object object;
  object.add("status", json_string(status_name(result.status)))
      .add("guarantee", json_string("exact"))
      .add("objective", number(result.objective))
      .add("bound", number(result.bound))
      .add("gap", number(result.gap))
      .add("policy", list(result.policy, rule))
      .add("chances",
           list(result.chances, [](const ConstraintResult& each) { return number(each.value); }))
      .add("constraints", list(result.chances, &constraint));
  if (result.count) object.add("count", *result.count);
  object.add("method", json_string(result.method));
  if (!result.reason.empty()) object.add("reason", json_string(result.reason));
  if (!result.stopped.empty()) object.add("stopped", json_string(result.stopped));
  return object.add("stats", statistics(result.stats)).text() + "\n";
}

std::string domains_json(const PolicyDomains& domains) {
  const auto domain = [&](const PolicyRule& each) {
    const auto& values = domains.values[&each - domains.slots.data()];
    return slot(each, domains.observations)
        .add("values", fmt::format("[{}]", fmt::join(values, ", ")))
        .text();
  };
  return Object()
             .add("failed", domains.slots.empty() ? "true" : "false")
             .add("domains", list(domains.slots, domain))
             .text() +
         "\n";
}

}  // namespace oddsmith::report
