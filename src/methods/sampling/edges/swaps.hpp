#pragma once

#include <span>
#include <vector>

#include "methods/sampling/edges/pool.hpp"
#include "support/lists.hpp"

namespace oddsmith::sampling {

/// Local search among a pool's columns, on the bridges that were looked at. It keeps what flipping
/// each column would change, so a step only looks at the worlds of the column that it flips.
/// Plans here list columns. All throw LimitReached.
class Swaps {
 public:
  Swaps(const Pool& pool, std::uint64_t seed, const Limits& limits);

  void set(const Plan& plan, const Limits& limits);
  /// Adds the column with the best yield while any fits and gains, and returns them in that order.
  Plan fill(double budget, const Limits& limits, std::uint32_t barred = no_decision);
  /// Fills the plan, and then replaces single columns while that gains.
  void descend(double budget, const Limits& limits);
  /// Forces in a whole path, or a column with a share, and goes back unless the plan that grows
  /// around it is better. Two links can be worth more together than apart.
  void shake(double budget, std::span<const double> shares, const Limits& limits);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Mass& fed() const { return fed_; }
  /// The mass that the plan feeds, less its prices.
  [[nodiscard]] double value() const;
  /// What the plan is worth with the column, less what it is worth without.
  [[nodiscard]] double net(std::uint32_t column) const {
    return effects_[column] - pool_.items[column].price;
  }

 private:
  static constexpr std::uint32_t none = no_decision - 1;  ///< No bridge has this column.

  void flip(std::uint32_t column, const Limits& limits);
  void count(std::uint32_t world, double sign);
  template <bool forward>
  bool connects(std::span<const Bridge> bridges, std::uint32_t nodes, std::uint32_t without,
                std::vector<std::uint8_t>& reached);
  /// What a world lacks of a cheap way to the sink, if that fits the room.
  [[nodiscard]] Plan random_path(double room);
  [[nodiscard]] Plan random_column(double budget, std::span<const double> shares);
  [[nodiscard]] double cost(const Plan& columns) const;
  [[nodiscard]] double yield_of(std::uint32_t column) const {
    return yield(net(column), pool_.items[column].cost);
  }

  const Pool& pool_;
  Random random_;
  std::vector<Plan> rivals_;  // By column. Flipping one on flips them off.
  Pool::Block worlds_;
  Lists<std::uint32_t> worlds_of_;  // By column.
  double noise_ = 0;                // What the sums may have gathered by rounding.
  double work_ = 0;

  Plan plan_;
  std::vector<std::uint8_t> made_;
  std::vector<double> effects_;  // By column: the mass that is fed with it, less that without it.
  Mass fed_;
  std::vector<Bridge> built_;
  std::vector<std::uint8_t> ahead_;
  std::vector<std::uint8_t> behind_;
  Marks counted_;
};

}  // namespace oddsmith::sampling
