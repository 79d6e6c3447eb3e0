#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "support/hash_index.hpp"

namespace oddsmith::policy {

using Value = std::int64_t;
/// An expression of an `Expressions` store. Operands have lower ids than what is made of them.
using Expr = std::uint32_t;
using VariableId = std::uint32_t;

inline constexpr std::uint32_t none = HashIndex::absent;

/// Every operation is total. Conditions are the operations from `nonpositive` on, and are 0 or 1.
enum class Op : std::uint8_t {
  constant,
  variable,
  sum,        ///< `value` + Σ factor × operand.
  product,    ///< Of two operands.
  quotient,   ///< Rounded down. The divisor is positive.
  remainder,  ///< Likewise.
  maximum,
  element,  ///< The first operand picks one of the others, counting from 0.
  nonpositive,
  zero,
  negation,
  conjunction,
  distinct,
  table,  ///< The operands are one of the rows in `cells`.
};

struct Operand {
  Expr expr;
  Value factor = 1;

  bool operator==(const Operand&) const = default;
};

struct Node {
  Op op = Op::constant;
  Value value = 0;  ///< A constant, the constant of a sum, or the id of a variable.
  std::vector<Operand> operands = {};
  Value low = 0;
  Value high = 1;
  /// Bounds every number in this expression's sums, whatever is substituted.
  Value magnitude = 1;
  std::vector<Value> cells = {};
  VariableId first = none;      ///< The lowest variable in it.
  std::uint64_t variables = 0;  ///< Bit (id mod 64) of each variable in it.
  std::uint32_t depth = 0;
  bool has_decision = false;
};

/// Hash-consed integer expressions. Each is simplified as it is made, with the help of its bounds,
/// so that what is left of a constraint after different pasts is often the very same expression.
/// Requires: the magnitudes of all arguments are at most 2^31.
class Expressions {
 public:
  /// References stay valid as the store grows.
  [[nodiscard]] const Node& operator[](Expr expr) const { return nodes_[expr]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] bool is_constant(Expr expr) const { return nodes_[expr].op == Op::constant; }
  /// The sum, if the condition says that a weighted sum of variables is at most 0.
  [[nodiscard]] const Node* linear_inequality(Expr condition) const {
    if (nodes_[condition].op != Op::nonpositive) return nullptr;
    const Node& left = nodes_[nodes_[condition].operands[0].expr];
    return left.op == Op::sum && left.depth == 1 ? &left : nullptr;
  }

  Expr constant(Value value);
  Expr variable(VariableId id, Value low, Value high, bool is_decision);
  Expr sum(const std::vector<Operand>& operands, Value offset = 0);
  Expr minus(Expr expr) { return sum({{expr, -1}}); }
  Expr product(Expr left, Expr right);
  /// Requires: `op` is `quotient` or `remainder`, and the divisor's lower bound is positive.
  Expr divide(Op op, Expr dividend, Expr divisor);
  Expr maximum(std::vector<Expr> items);
  Expr minimum(std::vector<Expr> items);
  /// Requires: the bounds of `index` lie within the items.
  Expr element(Expr index, const std::vector<Expr>& items);

  Expr nonpositive(Expr expr);
  Expr zero(Expr expr);
  /// These three require conditions, or the constants 0 and 1.
  Expr negation(Expr condition);
  Expr conjunction(const std::vector<Expr>& conditions);
  Expr disjunction(std::vector<Expr> conditions);
  Expr distinct(std::vector<Expr> items);
  /// `cells` holds the rows one after another. Requires: at least one item.
  Expr table(const std::vector<Expr>& items, const std::vector<Value>& cells);

  /// What is left of `expr` once the variable has this value.
  Expr substitute(Expr expr, VariableId id, Value value);

  /// The expression and all that it is made of, operands first.
  [[nodiscard]] std::vector<Expr> parts(Expr expr) const;
  /// In rising order.
  [[nodiscard]] std::vector<VariableId> variables(Expr expr) const;

 private:
  struct Replaced {
    std::uint64_t round = 0;
    Expr by = none;
  };

  Expr intern(Node node);
  Expr replace(Expr expr, VariableId id, Expr by);
  Expr remake(const Node& node, const std::vector<Expr>& operands);

  std::deque<Node> nodes_;
  HashIndex index_;
  std::vector<Replaced> replaced_;
  std::uint64_t round_ = 0;
};

[[nodiscard]] constexpr Value floor_divide(Value dividend, Value positive) {
  return dividend / positive - (dividend % positive < 0 ? 1 : 0);
}

}  // namespace oddsmith::policy
