#pragma once

#include <unordered_map>

#include "policy/model/problem.hpp"
#include "support/limits.hpp"

namespace oddsmith::policy {

/// One expression in every scenario. The scenarios that share a history of its last decision share
/// their slots too, and those among them that leave the same expression are merged.
struct Scenarios {
  std::vector<VariableId> decisions;
  /// For each history: what is left of the expression, and the history's probability.
  std::vector<Weighted> histories;
  /// For each such remainder: what the later observations leave of it, and how likely that is.
  std::unordered_map<Expr, std::vector<Weighted>> cases;
};

/// `expressions` is a copy of the problem's, and grows.
[[nodiscard]] Scenarios unfold(const Problem& problem, Expressions& expressions, Expr expr,
                               const Limits& limits);

/// Calls `visit(writer, what is left of expr, probability)` for each distinct scenario. Each
/// history gets its own `writer` from `target.fresh()`, with each decision bound to
/// `target.slot(index)`.
template <class Target, class Visit>
void each_case(const Problem& problem, Expressions& expressions, Expr expr, const Limits& limits,
               Target& target, Visit visit) {
  const Scenarios scenarios = unfold(problem, expressions, expr, limits);
  for (std::size_t history = 0; history < scenarios.histories.size(); ++history) {
    auto writer = target.fresh();
    for (const VariableId id : scenarios.decisions) {
      writer.bind(id, target.slot(problem.slot(id, scenarios.decisions.back(), history)));
    }
    const auto [rest, mass] = scenarios.histories[history];
    for (const Weighted& each : scenarios.cases.at(rest)) {
      limits.check();
      visit(writer, each.expr, mass * each.weight);
    }
  }
}

}  // namespace oddsmith::policy
