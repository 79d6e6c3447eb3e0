#pragma once

#include <optional>

#include "methods/sampling/seeds/branching.hpp"
#include "methods/sampling/seeds/lagrangian.hpp"
#include "methods/sampling/seeds/pool.hpp"

namespace oddsmith::sampling {

/// Finds a good plan on a pool, and bounds all plans in its optimistic amounts. It works on a core
/// of promising choices, prices all the others, and adds those that the bound leans on.
class PoolSearch {
 public:
  /// The selection outlives it.
  PoolSearch(const Selection& selection, SetPool pool);

  /// Starts on a budget, from a plan and from shares by choice, of which there may be none.
  /// Throws: LimitReached, after which what it has found can still be read.
  void start(double budget, const Plan& plan, const std::vector<float>& shares, double tolerance,
             const Context& context);
  /// Lowers the bound, towards `floor`. Returns whether it has. Throws: LimitReached.
  bool branch(double floor, const Context& context);
  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] Plan greedy(double budget, const Limits& limits) const;

  [[nodiscard]] const SetPool& pool() const { return pool_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::vector<float>& shares() const { return shares_; }
  /// The estimates of the plan, and of the one that it started from.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double first_value() const { return first_value_; }
  /// The plan in optimistic amounts, which is as low as the bound can get.
  [[nodiscard]] double rating() const { return rating_; }
  [[nodiscard]] double bound() const { return bound_; }
  /// How much of the bound is owed to closed choices.
  [[nodiscard]] double guessed() const { return guessed_; }
  /// By choice: whether it is too poor to matter in a finer pool, even if it was unlucky here.
  [[nodiscard]] std::vector<std::uint8_t> poor_choices(const Limits& limits) const;

 private:
  struct Core;

  [[nodiscard]] Core core_of(Plan choices, const Limits& limits) const;
  [[nodiscard]] Plan promising(const Limits& limits) const;
  void mark_close_choices();
  void find_plan(const Core& core, std::span<const Plan> starts, const Limits& limits,
                 double work_for_kicks = 0);
  double price(const Core& core, const Lagrangian& duals, const Limits& limits);

  const Selection& selection_;
  SetPool pool_;
  double budget_ = 0;
  Plan plan_;
  std::vector<float> shares_;
  double value_ = 0;
  double first_value_ = 0;
  double credit_ = 0;  // The value, with what the plan's sentinels are credited.
  double rating_ = 0;
  double bound_ = unlimited;
  double root_bound_ = unlimited;
  double guessed_ = 0;
  std::vector<double> prices_;  // That gave the root's bound.
  double least_yield_ = 0;
  std::optional<Branching> branching_;
  bool has_declined_ = false;  // To branch, unless it does.
};

}  // namespace oddsmith::sampling
