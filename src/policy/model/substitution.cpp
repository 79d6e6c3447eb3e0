// The members of Expressions that walk over a whole expression.
#include <algorithm>
#include <unordered_set>

#include "policy/model/expressions.hpp"

namespace oddsmith::policy {

Expr Expressions::substitute(Expr expr, VariableId id, Value value) {
  ++round_;
  replaced_.resize(nodes_.size());
  return replace(expr, id, constant(value));
}

Expr Expressions::replace(Expr expr, VariableId id, Expr by) {
  const Node& node = nodes_[expr];
  if (node.first > id || (node.variables >> id % 64 & 1U) == 0) return expr;
  if (node.op == Op::variable) return node.first == id ? by : expr;
  if (replaced_[expr].round != round_) {
    std::vector<Expr> operands;
    operands.reserve(node.operands.size());
    for (const Operand& operand : node.operands) operands.push_back(replace(operand.expr, id, by));
    replaced_[expr] = {round_, remake(node, operands)};
  }
  return replaced_[expr].by;
}

Expr Expressions::remake(const Node& node, const std::vector<Expr>& operands) {
  switch (node.op) {
    case Op::product:
      return product(operands[0], operands[1]);
    case Op::quotient:
    case Op::remainder:
      return divide(node.op, operands[0], operands[1]);
    case Op::maximum:
      return maximum(operands);
    case Op::element:
      return element(operands[0], {operands.begin() + 1, operands.end()});
    case Op::nonpositive:
      return nonpositive(operands[0]);
    case Op::zero:
      return zero(operands[0]);
    case Op::negation:
      return negation(operands[0]);
    case Op::conjunction:
      return conjunction(operands);
    case Op::distinct:
      return distinct(operands);
    case Op::table:
      return table(operands, node.cells);
    default:
      break;
  }
  std::vector<Operand> terms = node.operands;
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i].expr = operands[i];
  return sum(terms, node.value);
}

std::vector<Expr> Expressions::parts(Expr expr) const {
  std::vector<Expr> found{expr};
  std::unordered_set<Expr> seen{expr};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const Operand& operand : nodes_[found[next]].operands) {
      if (seen.insert(operand.expr).second) found.push_back(operand.expr);
    }
  }
  std::ranges::sort(found);
  return found;
}

std::vector<VariableId> Expressions::variables(Expr expr) const {
  std::vector<VariableId> ids;
  for (const Expr part : parts(expr)) {
    if (nodes_[part].op == Op::variable) ids.push_back(nodes_[part].first);
  }
  std::ranges::sort(ids);
  return ids;
}

}  // namespace oddsmith::policy
