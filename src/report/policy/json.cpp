#include <fmt/format.h>

#include "report/policy/parts.hpp"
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

std::string state_json(const PolicyState& state) {
  const auto place = [](std::optional<std::size_t> next) {
    return next ? std::to_string(*next) : "null";
  };
  Object object;
  object.add("variable", json_string(state.variable));
  if (state.is_decision)
    return object.add("value", std::to_string(state.next[0].first))
        .add("next", place(state.next[0].second))
        .text();
  Object next;
  for (const auto& [value, to] : state.next) next.add(std::to_string(value), place(to));
  return object.add("next", next.text()).text();
}

}  // namespace

Object outcome_object(const Result& result) {
  Object object;
  object.add("status", json_string(status_name(result.status)))
      .add("guarantee", json_string("exact"))
      .add("objective", number(result.objective))
      .add("bound", number(result.bound))
      .add("gap", number(result.gap))
      .add("chances", list(result.constraints,
                           [](const ConstraintResult& each) { return number(each.value); }))
      .add("constraints", list(result.constraints, &constraint))
      .add("method", json_string(result.method));
  if (!result.reason.empty()) object.add("reason", json_string(result.reason));
  if (!result.stopped.empty()) object.add("stopped", json_string(result.stopped));
  object.add("stats", statistics(result.stats));
  return object;
}

std::string policy_json(const PolicyResult& result) {
  const auto rule = [&](const PolicyRule& each) {
    return slot(each, result.observations).add("value", std::to_string(each.value)).text();
  };
  Object object = outcome_object(summary_result(result));
  if (result.count) object.add("count", *result.count);
  object.add("policy", list(result.policy, rule));
  if (!result.states.empty()) object.add("states", list(result.states, &state_json));
  return object.text() + "\n";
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
