#include "policy/gecode/poster.hpp"

#include <algorithm>

namespace oddsmith::policy {

using namespace Gecode;

namespace {

class Scratch : public Space {
 public:
  Space* copy() override { return nullptr; }  // It is never searched.
};

}  // namespace

IntSet int_set(const std::vector<Value>& values) {
  if (values.back() - values.front() + 1 == std::ssize(values)) {
    return IntSet(static_cast<int>(values.front()), static_cast<int>(values.back()));
  }
  return IntSet(IntArgs(std::vector<int>(values.begin(), values.end())));
}

std::vector<Value> values_of(const IntVar& variable) {
  std::vector<Value> values;
  values.reserve(variable.size());
  for (IntVarValues each(variable); each(); ++each) values.push_back(each.val());
  return values;
}

bool filter(const Expressions& store, TupleSets& tables, Expr condition,
            std::span<const VariableId> decisions, std::vector<std::vector<Value>>& domains) {
  Scratch space;
  Poster poster(space, store, tables);
  std::vector<IntVar> copies;
  for (std::size_t i = 0; i < decisions.size(); ++i)
    poster.bind(decisions[i], copies.emplace_back(space, int_set(domains[i])));
  poster.require(condition);
  if (space.status() == SS_FAILED) return false;
  for (std::size_t i = 0; i < decisions.size(); ++i) {
    if (copies[i].size() < domains[i].size()) domains[i] = values_of(copies[i]);
  }
  return true;
}

IntPropLevel Poster::Linear::level() const {
  double tuples = 1;
  for (const IntVar& variable : variables) tuples *= variable.size();
  return tuples <= 10'000 ? IPL_DOM : IPL_BND;
}

Poster::Linear Poster::linear(Expr expr) {
  const Node& node = store_[expr];
  if (node.op != Op::sum) return {{1}, {value(expr)}, 0};
  Linear sum{{}, values(node), static_cast<int>(node.value)};
  for (const Operand& operand : node.operands) sum.factors << static_cast<int>(operand.factor);
  return sum;
}

IntVarArgs Poster::values(const Node& node, std::size_t first) {
  IntVarArgs variables;
  for (std::size_t i = first; i < node.operands.size(); ++i)
    variables << value(node.operands[i].expr);
  return variables;
}

BoolVarArgs Poster::truths(const Node& node) {
  BoolVarArgs variables;
  for (const Operand& operand : node.operands) variables << truth(operand.expr);
  return variables;
}

// Gecode's table propagator accepts wrong rows if one variable stands in two columns.
IntVarArgs Poster::columns(const Node& table) {
  IntVarArgs variables = values(table);
  unshare(home_, variables);
  return variables;
}

const TupleSet& Poster::tuples(Expr table) {
  const Node& node = store_[table];
  const auto arity = static_cast<int>(node.operands.size());
  const auto [entry, is_new] = tables_.try_emplace(table, arity);
  if (!is_new) return entry->second;
  for (auto row = node.cells.begin(); row != node.cells.end(); row += arity) {
    entry->second.add(IntArgs(std::vector<int>(row, row + arity)));
  }
  entry->second.finalize();
  return entry->second;
}

void Poster::require(Expr condition) {
  const Node& node = store_[condition];
  const bool unequal = node.op == Op::negation && store_[node.operands[0].expr].op == Op::zero;
  if (node.op == Op::conjunction) {
    for (const Operand& operand : node.operands) require(operand.expr);
  } else if (node.op == Op::distinct) {
    distinct(home_, values(node), IPL_DOM);
  } else if (node.op == Op::table) {
    extensional(home_, columns(node), tuples(condition));
  } else if (node.op == Op::nonpositive || node.op == Op::zero || unequal) {
    const Linear sum = linear((unequal ? store_[node.operands[0].expr] : node).operands[0].expr);
    const IntRelType relation = unequal ? IRT_NQ : node.op == Op::zero ? IRT_EQ : IRT_LQ;
    Gecode::linear(home_, sum.factors, sum.variables, relation, -sum.offset, sum.level());
  } else {
    rel(home_, truth(condition), IRT_EQ, 1);
  }
}

BoolVar Poster::truth(Expr condition) {
  if (const auto known = truths_.find(condition); known != truths_.end()) return known->second;
  const Node& node = store_[condition];
  const BoolVar result(home_, static_cast<int>(node.low), static_cast<int>(node.high));
  if (node.op == Op::nonpositive || node.op == Op::zero) {
    const Linear sum = linear(node.operands[0].expr);
    Gecode::linear(home_, sum.factors, sum.variables, node.op == Op::zero ? IRT_EQ : IRT_LQ,
                   -sum.offset, result);
  } else if (node.op == Op::negation) {
    rel(home_, truth(node.operands[0].expr), IRT_NQ, result);
  } else if (node.op == Op::conjunction) {
    rel(home_, BOT_AND, truths(node), result);
  } else if (node.op == Op::distinct) {
    define_distinct(result, node);
  } else if (node.op == Op::table) {
    extensional(home_, columns(node), tuples(condition), result);
  }
  return truths_[condition] = result;
}

// Gecode has no reified all-different.
void Poster::define_distinct(const BoolVar& result, const Node& node) {
  const IntVarArgs items = values(node);
  BoolVarArgs pairs;
  for (int i = 0; i < items.size(); ++i) {
    for (int j = 0; j < i; ++j) {
      pairs << BoolVar(home_, 0, 1);
      rel(home_, items[i], IRT_NQ, items[j], pairs[pairs.size() - 1]);
    }
  }
  rel(home_, BOT_AND, pairs, result);
}

IntVar Poster::value(Expr expr) {
  const Node& node = store_[expr];
  if (node.op == Op::variable) return decisions_.at(node.first);
  if (const auto known = values_.find(expr); known != values_.end()) return known->second;
  const IntVar result(home_, static_cast<int>(node.low), static_cast<int>(node.high));
  if (node.op != Op::constant) define(result, expr);
  return values_[expr] = result;
}

void Poster::define(const IntVar& result, Expr expr) {
  const Node& node = store_[expr];
  if (node.op == Op::sum) {
    Linear sum = linear(expr);
    sum.factors << -1;
    sum.variables << result;
    Gecode::linear(home_, sum.factors, sum.variables, IRT_EQ, -sum.offset, sum.level());
  } else if (node.op == Op::product) {
    const IntVarArgs factors = values(node);
    mult(home_, factors[0], factors[1], result);
  } else if (node.op == Op::quotient || node.op == Op::remainder) {
    define_division(result, node);
  } else if (node.op == Op::maximum) {
    max(home_, values(node), result);
  } else if (node.op == Op::element) {
    element(home_, values(node, 1), value(node.operands[0].expr), result);
  } else {
    channel(home_, truth(expr), result);
  }
}

// Gecode's own division rounds towards zero.
void Poster::define_division(const IntVar& result, const Node& node) {
  const IntVarArgs operands = values(node);
  const auto size = static_cast<int>(store_[node.operands[0].expr].magnitude);
  const auto divisor = static_cast<int>(store_[node.operands[1].expr].high);
  const IntVar quotient = node.op == Op::quotient ? result : IntVar(home_, -size, size);
  const IntVar remainder = node.op == Op::remainder ? result : IntVar(home_, 0, divisor - 1);
  const IntVar multiple(home_, -size - divisor, size);
  mult(home_, quotient, operands[1], multiple);
  Gecode::linear(home_, IntVarArgs{multiple, remainder}, IRT_EQ, operands[0]);
  rel(home_, remainder, IRT_LE, operands[1]);
}

}  // namespace oddsmith::policy
