#pragma once

#include "methods/sampling/seeds/coverage.hpp"
#include "support/lists.hpp"

namespace oddsmith::sampling {

/// Greedy maximum coverage, and a local search from there. Plans are lists of columns.
/// All calls throw LimitReached.
class Exchange {
 public:
  /// Only the columns that are marked are ever picked. The coverage and the amounts outlive it.
  Exchange(const Coverage& coverage, const Amounts& amounts, std::vector<std::uint8_t> is_allowed,
           double budget, const Limits& limits);

  /// Makes the plan those of the columns that fit, in their order.
  void set(const Plan& order);
  /// Adds the column with the best yield, again and again.
  void fill();
  /// Swaps columns while that helps.
  void improve();

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] double value() const { return value_; }

 private:
  [[nodiscard]] bool fits(std::uint32_t column) const;
  [[nodiscard]] double yield_of(std::uint32_t column) const {
    return yield(margins_[column], coverage_.costs[column]);
  }
  [[nodiscard]] Plan outsiders() const;
  void add(std::uint32_t column);
  void remove(std::uint32_t column);
  void fill_from(const Plan& candidates, std::uint32_t but);
  bool keep_if_better(double before);
  bool replace(std::uint32_t column, const Plan& strong);
  bool force(std::uint32_t column, const Plan& strong);

  const Coverage& coverage_;
  const Amounts& amounts_;
  std::vector<std::uint8_t> is_allowed_;
  double budget_;
  const Limits& limits_;
  Lists<std::uint32_t> sets_of_;

  /// How many of the plan's columns a set holds, and their exclusive or.
  struct Meeting {
    std::uint32_t count = 0;
    std::uint32_t columns = 0;
  };
  std::vector<Meeting> meetings_;
  std::vector<double> margins_;  // By column: what it would add or, if it is in the plan, does.
  std::vector<std::uint32_t> places_;  // In the plan.
  Plan plan_;
  double value_;
  double spent_ = 0;
  double work_ = 0;
  Marks is_freed_;
  Plan freed_;    // Columns whose margins have risen in this move.
  Plan changed_;  // Those that it has added or removed.
};

}  // namespace oddsmith::sampling
