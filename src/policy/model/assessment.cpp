#include "policy/model/policy.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "support/decimal.hpp"

namespace oddsmith::policy {
namespace {

Value has_row(const std::vector<Value>& cells, const std::vector<Value>& row) {
  for (auto start = cells.begin(); start != cells.end(); start += std::ssize(row)) {
    if (std::equal(row.begin(), row.end(), start)) return 1;
  }
  return 0;
}

/// `x` holds the values of the operands, and may be reordered.
Value apply(const Node& node, std::vector<Value>& x) {
  switch (node.op) {
    case Op::product:
      return x[0] * x[1];
    case Op::quotient:
      return floor_divide(x[0], x[1]);
    case Op::remainder:
      return x[0] - x[1] * floor_divide(x[0], x[1]);
    case Op::maximum:
      return std::ranges::max(x);
    case Op::element:
      return x[1 + x[0]];
    case Op::nonpositive:
      return x[0] <= 0 ? 1 : 0;
    case Op::zero:
    case Op::negation:
      return x[0] == 0 ? 1 : 0;
    case Op::conjunction:
      return std::ranges::min(x);
    case Op::distinct:
      std::ranges::sort(x);
      return std::ranges::adjacent_find(x) == x.end() ? 1 : 0;
    case Op::table:
      return has_row(node.cells, x);
    default:
      break;
  }
  Value total = node.value;
  for (std::size_t i = 0; i < x.size(); ++i) total += node.operands[i].factor * x[i];
  return total;
}

class Player {
 public:
  struct Outcome {
    long double mean = 0;
    long double mean_size = 0;
    long double zero = 0;  // The chance of that value.
    Value least = INT64_MAX;
  };

  Player(const Problem& problem, const Policy& policy, const Limits& limits)
      : problem_(problem),
        policy_(policy),
        slots_(problem.unlisted || policy.first() == none ? std::vector<Value>()
                                                          : slots_of(problem, policy)),
        ticker_(limits),
        assigned_(problem.variables.size()),
        values_(problem.expressions.size()) {}

  Outcome play(Expr expr) {
    outcome_ = {};
    if (problem_.unlisted) return play_by_state(expr);
    scope_ = scope_of(problem_, expr);
    parts_ = problem_.expressions.parts(expr);
    branch(0, 0, 1);
    return outcome_;
  }

 private:
  /// Scenarios are merged where they have reached one state, and leave the same expression.
  Outcome play_by_state(Expr expr) {
    if (!store_) store_ = problem_.expressions;
    using Cases = std::map<std::pair<std::uint32_t, Expr>, long double>;
    Cases cases{{{policy_.first(), expr}, 1}};
    for (VariableId id = 0; !cases.empty(); ++id) {
      for (const auto& [key, mass] : std::exchange(cases, {})) {
        const auto [state, rest] = key;
        if (store_->is_constant(rest)) {
          record((*store_)[rest].value, mass);
          continue;
        }
        const Variable& variable = problem_.variables[id];
        const bool is_free = state == none || !(*store_)[rest].has_decision;
        if (variable.is_decision && is_free) cases[{none, rest}] += mass;
        if (variable.is_decision && !is_free)
          cases[{policy_.after_decision(state),
                 store_->substitute(rest, id, variable.values[policy_.choice(state)])}] += mass;
        for (std::size_t i = 0; i < variable.probabilities.size(); ++i, ticker_.tick()) {
          cases[{is_free ? none : policy_.after_seeing(state, i),
                 store_->substitute(rest, id, variable.values[i])}] +=
              mass * variable.probabilities[i];
        }
      }
    }
    return outcome_;
  }

  void branch(std::size_t depth, std::size_t history, long double probability) {
    if (depth == scope_.seen) {
      for (const VariableId id : scope_.decisions) {
        assigned_[id] = slots_[problem_.slot(id, scope_.decisions.back(), history)];
      }
    }
    if (depth == scope_.randoms.size()) return record(evaluate(), probability);
    const Variable& variable = problem_.variables[scope_.randoms[depth]];
    for (std::size_t i = 0; i < variable.values.size(); ++i) {
      assigned_[scope_.randoms[depth]] = variable.values[i];
      branch(depth + 1, history * variable.values.size() + i,
             probability * variable.probabilities[i]);
    }
  }

  Value evaluate() {
    for (const Expr part : parts_) {
      const Node& node = problem_.expressions[part];
      operands_.clear();
      for (const Operand& operand : node.operands) operands_.push_back(values_[operand.expr]);
      values_[part] = node.op == Op::variable ? assigned_[node.first] : apply(node, operands_);
    }
    return values_[parts_.back()];
  }

  void record(Value value, long double probability) {
    outcome_.mean += probability * value;
    outcome_.mean_size += probability * std::abs(value);
    outcome_.zero += value == 0 ? probability : 0;
    outcome_.least = std::min(outcome_.least, value);
  }

  const Problem& problem_;
  const Policy& policy_;
  std::vector<Value> slots_;
  Ticker ticker_;
  std::optional<Expressions> store_;
  Scope scope_;
  std::vector<Expr> parts_;
  std::vector<Value> assigned_;
  std::vector<Value> values_;
  std::vector<Value> operands_;
  Outcome outcome_;
};

bool reaches(const Player::Outcome& outcome, double threshold) {
  constexpr long double rounding = 1e-12L;
  if (threshold <= 0.5) return outcome.mean >= threshold * (1 - rounding);
  const long double spare = complement(threshold);
  const long double doubt = is_decimal(threshold, 13) ? 0 : std::min(2e-15L, spare / 100);
  return outcome.zero <= spare * (1 + rounding) + doubt;
}

}  // namespace

Assessment assess(const Problem& problem, const Policy& policy, const Limits& limits) {
  Assessment assessment;
  Player player(problem, policy, limits);
  for (const Expr requirement : problem.requirements) {
    if (player.play(requirement).least == 0) assessment.is_legal = false;
  }
  for (const Chance& chance : problem.chances) {
    const Player::Outcome outcome = player.play(chance.condition);
    assessment.chances.push_back(outcome.least == 1 ? 1 : static_cast<double>(outcome.mean));
    assessment.keeps_thresholds &= reaches(outcome, chance.threshold);
  }
  long double objective = 0;
  for (const auto& [expr, weight] : problem.objective) {
    const Player::Outcome outcome = player.play(expr);
    objective += weight * outcome.mean;
    assessment.magnitude += std::abs(weight) * static_cast<double>(outcome.mean_size);
  }
  assessment.objective = static_cast<double>(objective);
  return assessment;
}

double take_constant(Problem& problem, const Limits& limits) {
  const Policy unused;
  Player player(problem, unused, limits);
  long double constant = 0;
  std::erase_if(problem.objective, [&](const Weighted& term) {
    const bool is_constant = !problem.expressions[term.expr].has_decision;
    if (is_constant) constant += term.weight * player.play(term.expr).mean;
    return is_constant;
  });
  return static_cast<double>(constant);
}

double assessment_steps(const Problem& problem) {
  double total = 0;
  const auto add = [&](Expr expr) {
    double steps = 0;
    for (const Expr part : problem.expressions.parts(expr))
      steps += 1 + static_cast<double>(problem.expressions[part].operands.size());
    for (const VariableId id : scope_of(problem, expr).randoms)
      steps *= static_cast<double>(problem.variables[id].values.size());
    total += steps;
  };
  for (const Expr requirement : problem.requirements) add(requirement);
  for (const Chance& chance : problem.chances) add(chance.condition);
  for (const Weighted& term : problem.objective) add(term.expr);
  return total;
}

}  // namespace oddsmith::policy
