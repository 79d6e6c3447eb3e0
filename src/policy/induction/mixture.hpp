#pragma once

#include <cstddef>
#include <vector>

namespace oddsmith::policy {

/// The best mixture of some columns: maximise Σ share × value, with Σ share × shortfall ≤ 0 in each
/// row. It is a linear program with a handful of rows that gains a column at a time, and is solved
/// by the revised simplex method from the last basis. Its prices only guide the search: every bound
/// is computed from them afresh, so rounding here cannot make an answer wrong.
class Mixture {
 public:
  /// The first mixture is a made-up column that has room in every row, and is value -`penalty`.
  Mixture(std::size_t rows, double penalty);

  /// Returns whether the column makes the mixture better.
  bool add(double value, std::vector<double> shortfalls);

  [[nodiscard]] double price(std::size_t row) const { return prices_[row] > 0 ? prices_[row] : 0; }
  /// Of each added column, in order.
  [[nodiscard]] std::vector<double> shares() const;

 private:
  struct Column {
    double value;
    std::vector<double> entries;  // The last row makes the shares sum to 1.
  };

  [[nodiscard]] std::size_t best_column() const;
  bool pivot(std::size_t entering);
  void update_prices();

  std::size_t size_;
  std::vector<Column> columns_;  // The slacks, the made-up column, and the added ones.
  std::vector<std::size_t> basis_;
  std::vector<std::vector<double>> inverse_;  // Its last column holds the basic values.
  std::vector<double> prices_;
};

}  // namespace oddsmith::policy
