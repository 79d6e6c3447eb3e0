#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <numeric>
#include <random>
#include <set>
#include <tuple>
#include <vector>

#include "diagram/bdd/manager.hpp"

namespace oddsmith::bdd::fixtures {

inline constexpr Variable table_variables = 8;

/// Bit `v` of a row's number is the value of variable `v`.
using TruthTable = std::bitset<std::size_t{1} << table_variables>;

inline bool value_at(const Manager& manager, const Bdd& f, std::uint64_t row) {
  Edge edge = f.edge();
  while (!edge.is_constant()) {
    edge = (row >> manager.top_variable(edge) & 1U) != 0 ? manager.high(edge) : manager.low(edge);
  }
  return edge == true_edge;
}

template <class Predicate>
TruthTable tabulate(Predicate holds) {
  TruthTable table;
  for (std::size_t row = 0; row < table.size(); ++row) table[row] = holds(row);
  return table;
}

inline TruthTable table_of(const Manager& manager, const Bdd& f) {
  return tabulate([&](std::size_t row) { return value_at(manager, f, row); });
}

/// Builds the rows from `first` on that differ only in the variables below `count`.
inline Bdd from_table(Manager& manager, const TruthTable& table, Variable count = table_variables,
                      std::size_t first = 0) {
  if (count == 0) return manager.constant(table[first]);
  const Variable variable = count - 1;
  const Bdd low = from_table(manager, table, variable, first);
  const Bdd high = from_table(manager, table, variable, first + (std::size_t{1} << variable));
  return manager.ite(manager.variable(variable), high, low);
}

inline std::vector<Variable> random_order(std::size_t variables, std::mt19937_64& random) {
  std::vector<Variable> order(variables);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  return order;
}

inline std::vector<Variable> order_of(const Manager& manager) {
  return {manager.order().begin(), manager.order().end()};
}

/// x0 x(n) + x1 x(n+1) + ...: 2^(n+1) - 2 nodes in the order 0, 1, 2, ..., and 2n at best.
inline Bdd distant_pairs(Manager& manager, Variable pairs) {
  Bdd f = manager.constant(false);
  for (Variable v = 0; v < pairs; ++v) f |= manager.variable(v) & manager.variable(pairs + v);
  return f;
}

inline void expect_distant_pairs(const Manager& manager, const Bdd& f, Variable pairs) {
  std::mt19937_64 random(pairs);
  for (int sample = 0; sample < 500; ++sample) {
    const std::uint64_t row = random();
    const bool expected = (row & row >> pairs & ((std::uint64_t{1} << pairs) - 1)) != 0;
    ASSERT_EQ(value_at(manager, f, row), expected) << "row " << row;
  }
}

/// Ordered, reduced, free of duplicates, and listed children first.
inline void expect_canonical(const Manager& manager, std::span<const Bdd> roots) {
  std::set<std::tuple<Level, std::uint32_t, std::uint32_t>> contents;
  std::vector<bool> listed(manager.index_bound());
  listed[0] = true;
  for (const Edge node : manager.postorder(roots)) {
    const Edge low = manager.low(node);
    const Edge high = manager.high(node);
    ASSERT_TRUE(listed.at(low.index()) && listed.at(high.index()));
    ASSERT_TRUE(low != high && !high.complemented());
    ASSERT_LT(manager.level(node), std::min(manager.level(low), manager.level(high)));
    ASSERT_EQ(manager.level_of(manager.top_variable(node)), manager.level(node));
    ASSERT_TRUE(contents.emplace(manager.level(node), low.bits, high.bits).second);
    listed.at(node.index()) = true;
  }
}

/// Functions beside their truth tables, changed by random operations.
class Pool {
 public:
  Pool(Manager& manager, std::uint64_t seed) : manager_(&manager), random_(seed) {
    for (std::size_t at = 0; at < 24; ++at) {
      tables_.push_back(fresh_table());
      functions_.push_back(from_table(manager, tables_.back()));
    }
  }

  [[nodiscard]] std::span<const Bdd> functions() const { return functions_; }
  [[nodiscard]] std::span<const TruthTable> tables() const { return tables_; }

  /// Replaces one function. If the operation throws, the pool is unchanged.
  void step() {
    auto [function, table] = random_result();
    ASSERT_EQ(table_of(*manager_, function), table);
    const std::size_t at = draw(functions_.size());
    functions_[at] = std::move(function);
    tables_[at] = table;
  }

  void expect_intact() const {
    expect_canonical(*manager_, functions_);
    for (std::size_t at = 0; at < functions_.size(); ++at) {
      ASSERT_EQ(table_of(*manager_, functions_[at]), tables_[at]);
    }
  }

 private:
  std::size_t draw(std::size_t bound) { return random_() % bound; }

  /// A random function of a random subset of the variables.
  TruthTable fresh_table() {
    const TruthTable noise = tabulate([&](std::size_t) { return draw(2) == 0; });
    const std::size_t some = draw(noise.size());
    const std::size_t support = some | draw(noise.size());
    return tabulate([&](std::size_t row) { return noise[row & support]; });
  }

  std::pair<Bdd, TruthTable> operand() {
    const std::size_t at = draw(functions_.size());
    if (draw(2) == 0) return {~functions_[at], ~tables_[at]};
    return {functions_[at], tables_[at]};
  }

  std::pair<Bdd, TruthTable> projected(const Bdd& f, TruthTable table) {
    std::vector<Variable> variables(draw(4));
    for (Variable& variable : variables) {
      variable = draw(table_variables);
      const std::size_t bit = std::size_t{1} << variable;
      table = tabulate([&](std::size_t row) { return table[row] || table[row ^ bit]; });
    }
    return {manager_->exists(f, variables), table};
  }

  std::pair<Bdd, TruthTable> restricted(const Bdd& f, const TruthTable& table) {
    const Variable variable = draw(table_variables);
    const bool value = draw(2) == 0;
    const std::size_t bit = std::size_t{1} << variable;
    return {manager_->cofactor(f, variable, value),
            tabulate([&](std::size_t row) { return table[value ? row | bit : row & ~bit]; })};
  }

  std::pair<Bdd, TruthTable> random_result() {
    const auto [f, f_table] = operand();
    const auto [g, g_table] = operand();
    const auto [h, h_table] = operand();
    switch (draw(7)) {
      case 0:
        return {f & g, f_table & g_table};
      case 1:
        return {f | g, f_table | g_table};
      case 2:
        return {f ^ g, f_table ^ g_table};
      case 3:
        return {manager_->ite(f, g, h), (f_table & g_table) | (~f_table & h_table)};
      case 4:
        return projected(f, f_table);
      case 5:
        return restricted(f, f_table);
      default:
        const TruthTable table = fresh_table();
        return {from_table(*manager_, table), table};
    }
  }

  Manager* manager_;
  std::mt19937_64 random_;
  std::vector<Bdd> functions_;
  std::vector<TruthTable> tables_;
};

}  // namespace oddsmith::bdd::fixtures
