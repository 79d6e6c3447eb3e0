#include "policy/model/problem.hpp"

#include <algorithm>
#include <cmath>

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

  Player(const Problem& problem, const Policy& policy)
      : problem_(problem),
        policy_(policy),
        assigned_(problem.variables.size()),
        values_(problem.expressions.size()) {}

  Outcome play(Expr expr) {
    scope_ = scope_of(problem_, expr);
    parts_ = problem_.expressions.parts(expr);
    outcome_ = {};
    branch(0, 0, 1);
    return outcome_;
  }

 private:
  void branch(std::size_t depth, std::size_t history, long double probability) {
    if (depth == scope_.seen) {
      for (const VariableId id : scope_.decisions) {
        assigned_[id] = policy_[problem_.slot(id, scope_.decisions.back(), history)];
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

bool within_domains(const Problem& problem, const Policy& policy) {
  for (const Variable& variable : problem.variables) {
    for (std::size_t i = 0; variable.is_decision && i < variable.histories; ++i) {
      if (!std::ranges::binary_search(variable.values, policy[variable.first_slot + i]))
        return false;
    }
  }
  return true;
}

}  // namespace

Assessment assess(const Problem& problem, const Policy& policy) {
  Assessment assessment;
  assessment.is_legal = within_domains(problem, policy);
  if (!assessment.is_legal) return assessment;
  Player player(problem, policy);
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

double take_constant(Problem& problem) {
  const Policy unused;
  Player player(problem, unused);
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
