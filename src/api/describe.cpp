#include "api/describe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "compile/chances.hpp"

namespace oddsmith {

QueryResult query_result(std::string atom, Wide chance) {
  if (chance.is_zero() || chance.value() >= 1e-300L) {
    return {std::move(atom), static_cast<double>(chance.value()), 0};
  }
  // Scaling by whole powers of ten keeps all the digits, which going through the logarithm would
  // not.
  std::int64_t exponent = 0;
  for (const Wide step(1e-256L); chance < step; exponent -= 256) chance = chance / step;
  int digits = static_cast<int>(std::floor(std::log10(chance.value())));
  long double mantissa = chance.value() * std::pow(10.0L, -digits);
  if (mantissa > 10 - 1e-13L) {
    mantissa = 1;
    ++digits;
  }
  return {std::move(atom), static_cast<double>(mantissa), exponent + digits};
}

void add_constraint(const Constraint& constraint, double value, bool met, Result& result) {
  if (constraint.disjunction && met) return;
  const auto finite = [](double bound) {
    return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
  };
  const Location& where = constraint.sum.where;
  result.constraints.push_back({fmt::format("{}:{}", where.file, where.line), value + 0.0,
                                finite(constraint.lower), finite(constraint.upper), met});
}

bool meets(const Constraint& constraint, const Form& form, double value) {
  return (std::isinf(constraint.lower) || meets(form, value, constraint.lower)) &&
         (std::isinf(constraint.upper) || meets(form, -value, -constraint.upper));
}

Strategy strategy_of(const Model& model, const std::vector<std::string>& names) {
  Strategy strategy;
  for (const std::string& name : model.decision_names)
    strategy.push_back(std::ranges::binary_search(names, name) ? 1 : 0);
  return strategy;
}

std::vector<std::string> names_of(const Model& model, const Strategy& strategy) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < strategy.size(); ++i) {
    if (strategy[i] == 1) names.push_back(model.decision_names[i]);
  }
  std::ranges::sort(names);
  return names;
}

void record_circuit(const Compiled& compiled, Statistics& stats) {
  stats.diagram = compiled.diagram;
  stats.diagram_nodes = compiled.circuit.size();
  stats.products = compiled.circuit.product_count();
}

bool describe(const Prepared& prepared, const Strategy& strategy, Result& result) {
  const auto& [model, goal, compiled] = prepared;
  const std::optional<std::vector<Wide>> wide = event_chances(compiled, strategy);
  if (!wide) return false;
  const std::vector<double> chances = as_doubles(*wide);

  result.strategy = names_of(model, strategy);
  if (model.objective) {
    const double value = goal.objective.value(strategy, chances);
    result.objective = (model.minimize ? -value : value) + 0.0;  // Adding 0 turns -0 into 0.
  }
  for (std::size_t i = 0; i < model.queries.size(); ++i) {
    const Form& form = goal.queries[i];
    const bool plain = form.constant == 0 && form.events.size() == 1;
    const double value = form.value(strategy, chances);
    result.queries.push_back(
        query_result(model.queries[i].name, plain ? (*wide)[form.events[0].index] : Wide(value)));
  }
  if (model.budget) {
    const auto spent = static_cast<std::int64_t>(result.strategy.size());
    result.constraints.push_back({"budget", static_cast<double>(spent), std::nullopt,
                                  static_cast<double>(*model.budget), spent <= *model.budget});
  }
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    const double value = goal.sums[i].value(strategy, chances);
    add_constraint(model.constraints[i], value, meets(model.constraints[i], goal.sums[i], value),
                   result);
  }
  const bool feasible = std::ranges::all_of(result.constraints, &ConstraintResult::met);
  result.status = feasible ? Status::feasible : Status::infeasible;
  return true;
}

}  // namespace oddsmith
