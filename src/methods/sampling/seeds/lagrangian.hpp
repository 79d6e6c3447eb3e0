#pragma once

#include "methods/sampling/seeds/coverage.hpp"

namespace oddsmith::sampling {

/// Bounds maximum coverage. With a dual λ from 0 to 1 on each set, a column's **price** is its
/// single amount plus λ times the weight of each of its sets. No plan is worth more than the base,
/// 1 − λ times all weights, and a knapsack of the prices.
///
/// The duals are found by coordinate descent on an augmented Lagrangian: a column's share in a
/// fractional plan follows its price, and a set's dual follows how far the shares meet it.
class Lagrangian {
 public:
  /// Starts from `shares` by column, and from `duals` by set unless there are none. The coverage
  /// and the amounts outlive it.
  Lagrangian(const Coverage& coverage, const Amounts& amounts, double budget,
             std::vector<float> shares, std::vector<float> duals = {});

  /// Goes on until the bound is at most `cutoff`, or a few passes gain no more than `tolerance`.
  /// Throws: LimitReached, and keeps what it has.
  void lower(double cutoff, double tolerance, int most_passes, const Limits& limits);

  /// The least so far, and what gave it.
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] const std::vector<float>& duals() const { return best_duals_; }
  [[nodiscard]] const std::vector<double>& prices() const { return best_prices_; }
  /// The yield of the knapsack's last column, or 0 if the budget does not bind.
  [[nodiscard]] double least_yield() const { return least_yield_; }
  [[nodiscard]] const std::vector<float>& shares() const { return shares_; }

 private:
  /// A column's share is its `urge`, clipped. That rises by `give` for each unit of its price.
  struct Column {
    double urge;
    double give;
  };

  void centre();
  void pass(const Limits& limits);
  void spend_budget();
  void record();

  const Coverage& coverage_;
  const Amounts& amounts_;
  double budget_;
  std::vector<float> shares_;
  std::vector<float> duals_;
  std::vector<double> prices_;
  std::vector<Column> columns_;
  double slack_ = 0;  // Σ (1 − λ) × weight.
  double yield_ = 0;  // The budget's dual.
  double scale_ = 0;

  double bound_ = unlimited;
  std::vector<float> best_duals_;
  std::vector<double> best_prices_;
  double least_yield_ = 0;
};

}  // namespace oddsmith::sampling
