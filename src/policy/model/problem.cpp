#include "policy/model/problem.hpp"

#include <algorithm>

namespace oddsmith::policy {

Scope scope_of(const Problem& problem, Expr expr) {
  Scope scope;
  const std::vector<VariableId> mentioned = problem.expressions.variables(expr);
  for (const VariableId id : mentioned) {
    if (problem.variables[id].is_decision) scope.decisions.push_back(id);
  }
  const VariableId last = scope.decisions.empty() ? 0 : scope.decisions.back();
  // The count of histories rises just after each random variable that has several values.
  for (std::size_t histories = 1; last > 0 && histories < problem.variables[last].histories;) {
    const auto next =
        std::ranges::upper_bound(problem.variables, histories, {}, &Variable::histories);
    scope.randoms.push_back(static_cast<VariableId>(next - problem.variables.begin() - 1));
    histories = next->histories;
  }
  scope.seen = scope.randoms.size();
  for (const VariableId id : mentioned) {
    if (id >= last && !problem.variables[id].is_decision) scope.randoms.push_back(id);
  }
  return scope;
}

}  // namespace oddsmith::policy
