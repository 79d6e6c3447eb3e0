#include "policy/model/goal.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "support/decimal.hpp"

namespace oddsmith::policy {
namespace {

/// Of a sum of probabilities in any method.
constexpr double chance_rounding = 1e-13;

/// The least q that makes all the numbers whole, or 0 if there is no small one.
double common_denominator(const std::vector<double>& numbers) {
  constexpr int largest = 10'000;
  for (int q = 1; q <= largest; ++q) {
    const auto is_whole = [q](double number) {
      return std::abs(number * q - std::round(number * q)) <= 4e-15 * std::abs(number * q);
    };
    if (std::ranges::all_of(numbers, is_whole)) return q;
  }
  return 0;
}

template <class Ids>
double denominator_of(const Problem& problem, const Ids& randoms) {
  double product = 1;
  for (const VariableId id : randoms)
    product *= common_denominator(problem.variables[id].probabilities);
  return product <= 1e9 ? product : 0;
}

void add_hard(const Problem& problem, Expr condition, Goal& goal) {
  const Node& node = problem.expressions[condition];
  if (node.op != Op::conjunction) return goal.hard.push_back(condition);
  for (const Operand& operand : node.operands) goal.hard.push_back(operand.expr);
}

void add_chance(const Problem& problem, const Chance& chance, Doubt doubt, Goal& goal) {
  double floor = chance.threshold + (doubt == Doubt::keeps ? -1 : 4) * chance_rounding;
  if (floor <= 0 || chance.threshold == 0) return;
  const Scope scope = scope_of(problem, chance.condition);
  long double rarest = 1;
  for (const VariableId id : scope.randoms)
    rarest *= std::ranges::min(problem.variables[id].probabilities);
  if (floor >= 1 || complement(chance.threshold) <= rarest * (1 - 1e-9L))
    return add_hard(problem, chance.condition, goal);
  const double denominator = denominator_of(problem, scope.randoms);
  // No policy lies between two multiples, and a higher floor makes every bound sharper.
  if (denominator > 0)
    floor = std::max(floor, std::ceil(floor * denominator) / denominator - 1e-11);
  goal.rows.push_back({chance.condition, floor, denominator});
}

double objective_step(const Problem& problem, const Limits& limits) {
  std::vector<double> weights;
  std::set<VariableId> randoms;
  for (const auto& [expr, weight] : problem.objective) {
    limits.check();
    if (!problem.expressions[expr].has_decision) continue;
    weights.push_back(weight);
    for (const VariableId id : scope_of(problem, expr).randoms) randoms.insert(id);
  }
  const double scale = common_denominator(weights);
  const double denominator = scale * denominator_of(problem, randoms);
  Value divisor = 0;
  for (const double weight : weights) {
    if (std::abs(weight * scale) > 1e12) return 0;
    divisor = std::gcd(divisor, std::llround(weight * scale));
  }
  return denominator > 0 ? static_cast<double>(divisor) / denominator : 0;
}

}  // namespace

double Goal::resolution(double value) const {
  const double size = std::abs(value);
  return std::min(
      {1e-10 * size, 1e-12 * (size + highest - lowest), std::max(1e-12 * size, 1e-6 * lightest)});
}

Goal make_goal(const Problem& problem, const Limits& limits, Doubt doubt) {
  Goal goal;
  for (const Expr requirement : problem.requirements) add_hard(problem, requirement, goal);
  for (const Chance& chance : problem.chances) {
    limits.check();
    add_chance(problem, chance, doubt, goal);
  }
  double magnitude = 0;
  for (const auto& [expr, weight] : problem.objective) {
    const Node& node = problem.expressions[expr];
    goal.lowest += weight * static_cast<double>(weight > 0 ? node.low : node.high);
    goal.highest += weight * static_cast<double>(weight > 0 ? node.high : node.low);
    goal.lightest = std::min(goal.lightest, std::abs(weight));
    magnitude += std::abs(weight) * static_cast<double>(node.magnitude);
  }
  // A step that rounding could hide is of no use.
  const double step = objective_step(problem, limits);
  if (step > 1e-10 * magnitude) goal.step = step;
  return goal;
}

}  // namespace oddsmith::policy
