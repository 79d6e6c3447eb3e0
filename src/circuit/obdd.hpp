#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace oddsmith {

/// An ordered binary decision diagram in flat arrays, with weighted roots and no complemented arcs.
/// Its value under a strategy is Σ weight × P(root). Every node comes after its children.
struct Obdd {
  using Index = std::uint32_t;
  static constexpr Index false_leaf = 0;
  static constexpr Index true_leaf = 1;
  static constexpr std::uint32_t no_decision = 0xFFFFFFFFU;

  struct Node {
    Index low;
    Index high;
  };
  /// The nodes of one variable: a decision, or else a coin with these odds.
  struct Level {
    Index begin;
    Index end;
    std::uint32_t decision;
    double off;
    double on;

    [[nodiscard]] bool decides() const { return decision != no_decision; }
  };
  struct Root {
    Index node;
    double weight;
  };

  std::vector<Node> nodes{{false_leaf, false_leaf}, {true_leaf, true_leaf}};
  std::vector<Level> levels;  ///< From the bottom up. A decision has at most one.
  std::vector<Root> roots;

  /// The part that these roots reach.
  [[nodiscard]] Obdd with_roots(std::vector<Root> wanted) const;

  /// By node, the number of its level. The leaves have `levels.size()`.
  [[nodiscard]] std::vector<std::uint32_t> level_numbers() const;

  /// Fills in each node's probability, and returns the diagram's value. A decision counts as true
  /// where `strategy` is not 0. Cost: one pass.
  double evaluate(std::span<const std::uint8_t> strategy, std::vector<double>& values) const;
};

}  // namespace oddsmith
