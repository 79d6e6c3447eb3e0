#pragma once

#include <unordered_map>

#include "methods/elimination/likeliest.hpp"
#include "methods/elimination/mini_buckets.hpp"

namespace oddsmith::elimination {

/// Branch and bound down the tree of an elimination. Subtrees are solved apart, and remembered by
/// the values that they depend on (Marinescu and Dechter, Memory intensive AND/OR search for
/// combinatorial optimization in graphical models).
class AndOrSearch {
 public:
  /// All outlive it.
  AndOrSearch(const Energy& energy, const Elimination& plan, const MiniBuckets& bounds,
              const Potentials& potentials);

  /// Each level takes a call of its own.
  [[nodiscard]] bool is_too_deep() const { return depth_ > 4000; }

  /// The best assignment, if that is worth more than `cutoff`. Throws: LimitReached.
  [[nodiscard]] std::optional<Assignment> run(double cutoff, const Limits& limits);

 private:
  /// A bound on a subtree. If it is reached, `record` is where its solution stands in `records_`.
  struct Worth {
    double value;
    std::uint32_t record = unsolved;
  };
  struct Node {
    std::vector<std::uint32_t> children;
    std::vector<const Potential*> crossing;  ///< The messages from its subtree to above it.
    Scope context;
    bool is_exact = true;  ///< Whether no bucket of its subtree was split.
    bool remembers = false;
    std::unordered_map<std::uint64_t, Worth> known;
  };
  static constexpr std::uint32_t unsolved = 0xFFFFFFFFU;
  static constexpr std::uint32_t by_bounds = 0xFFFFFFFEU;

  Worth solve(std::uint32_t unit, double needed);
  Worth solve_all(std::span<const std::uint32_t> units, std::uint32_t value, double worth,
                  std::size_t first_bound, std::size_t stride, double needed);
  void retrace(std::span<const std::uint32_t> units, std::uint32_t record);

  const Energy& energy_;
  const MiniBuckets& bounds_;
  const Potentials& potentials_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> roots_;
  std::size_t depth_ = 0;
  Assignment world_;
  std::vector<std::uint32_t> records_;  // Each is a value, and then a record for each child.
  std::vector<double> scratch_;
  std::vector<std::uint32_t> pending_;
  std::optional<Ticker> ticker_;
};

/// The value of the unit that is best by its bucket, given those that go after it.
[[nodiscard]] std::uint32_t best_by_bounds(std::uint32_t unit, const MiniBuckets& bounds,
                                           const Assignment& world, const Potentials& potentials);

}  // namespace oddsmith::elimination
