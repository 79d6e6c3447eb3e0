#pragma once

#include <gecode/int.hh>
#include <span>
#include <unordered_map>

#include "policy/model/expressions.hpp"

namespace oddsmith::policy {

/// Gecode's form of each table, which is costly to make.
using TupleSets = std::unordered_map<Expr, Gecode::TupleSet>;

/// Posts expressions without random variables, each as Gecode's own constraint.
class Poster {
 public:
  Poster(Gecode::Space& home, const Expressions& store, TupleSets& tables)
      : home_(home), store_(store), tables_(tables) {}

  void bind(VariableId decision, const Gecode::IntVar& variable) {
    decisions_[decision] = variable;
  }

  void require(Expr condition);
  Gecode::BoolVar truth(Expr condition);
  Gecode::IntVar value(Expr expr);

 private:
  /// Σ factors × variables + offset.
  struct Linear {  // NOLINT(bugprone-exception-escape): Gecode's arrays move by copying.
    Gecode::IntArgs factors;
    Gecode::IntVarArgs variables;
    int offset = 0;

    /// Domain consistency where that is affordable, as its cost is the product of the domains.
    [[nodiscard]] Gecode::IntPropLevel level() const;
  };

  Linear linear(Expr expr);
  Gecode::IntVarArgs values(const Node& node, std::size_t first = 0);
  Gecode::BoolVarArgs truths(const Node& node);
  Gecode::IntVarArgs columns(const Node& table);
  const Gecode::TupleSet& tuples(Expr table);
  void define(const Gecode::IntVar& result, Expr expr);
  void define_division(const Gecode::IntVar& result, const Node& node);
  void define_distinct(const Gecode::BoolVar& result, const Node& node);

  Gecode::Space& home_;
  const Expressions& store_;
  TupleSets& tables_;
  std::unordered_map<VariableId, Gecode::IntVar> decisions_;
  std::unordered_map<Expr, Gecode::IntVar> values_;
  std::unordered_map<Expr, Gecode::BoolVar> truths_;
};

/// Requires: the values rise.
[[nodiscard]] Gecode::IntSet int_set(const std::vector<Value>& values);
[[nodiscard]] std::vector<Value> values_of(const Gecode::IntVar& variable);

/// Propagates one condition on copies of the decisions' domains. Returns false if it fails.
[[nodiscard]] bool filter(const Expressions& store, TupleSets& tables, Expr condition,
                          std::span<const VariableId> decisions,
                          std::vector<std::vector<Value>>& domains);

}  // namespace oddsmith::policy
