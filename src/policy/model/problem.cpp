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
  scope.randoms.assign(problem.uncertain.begin(),
                       std::ranges::lower_bound(problem.uncertain, last));
  scope.seen = scope.randoms.size();
  for (const VariableId id : mentioned) {
    if (id >= last && !problem.variables[id].is_decision) scope.randoms.push_back(id);
  }
  return scope;
}

}  // namespace oddsmith::policy
