#include "policy/model/scenarios.hpp"

#include <algorithm>

namespace oddsmith::policy {
namespace {

std::vector<Weighted> observe(const Problem& problem, Expressions& expressions, VariableId id,
                              const std::vector<Weighted>& before, const Limits& limits) {
  const Variable& variable = problem.variables[id];
  std::vector<Weighted> after;
  for (const auto& [expr, weight] : before) {
    for (std::size_t i = 0; i < variable.values.size(); ++i) {
      limits.check();
      after.push_back({expressions.substitute(expr, id, variable.values[i]),
                       weight * variable.probabilities[i]});
    }
  }
  return after;
}

std::vector<Weighted> merged(std::vector<Weighted> cases) {
  std::ranges::sort(cases, {}, &Weighted::expr);
  std::vector<Weighted> distinct;
  for (const Weighted& each : cases) {
    if (distinct.empty() || distinct.back().expr != each.expr) distinct.push_back({each.expr, 0});
    distinct.back().weight += each.weight;
  }
  return distinct;
}

}  // namespace

Scenarios unfold(const Problem& problem, Expressions& expressions, Expr expr,
                 const Limits& limits) {
  const Scope scope = scope_of(problem, expr);
  Scenarios scenarios{scope.decisions, {{expr, 1}}, {}};
  for (std::size_t i = 0; i < scope.seen; ++i) {
    scenarios.histories =
        observe(problem, expressions, scope.randoms[i], scenarios.histories, limits);
  }
  for (const Weighted& history : scenarios.histories) {
    std::vector<Weighted>& cases = scenarios.cases[history.expr];
    if (!cases.empty()) continue;
    cases = {{history.expr, 1}};
    for (std::size_t i = scope.seen; i < scope.randoms.size(); ++i) {
      cases = merged(observe(problem, expressions, scope.randoms[i], cases, limits));
    }
  }
  return scenarios;
}

}  // namespace oddsmith::policy
