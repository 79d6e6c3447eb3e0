#pragma once

#include <memory>
#include <span>
#include <vector>

#include "methods/lp/program.hpp"
#include "methods/sampling/edges/cuts.hpp"

namespace oddsmith::sampling {

/// The linear program of Benders's decomposition. It has a share of each column of a pool, and the
/// mass that each block gets fed, which its cuts hold down.
class Master {
 public:
  struct Fixing {
    std::uint32_t column;
    bool chosen;
  };

  struct Solution {
    std::vector<double> shares;  ///< By column.
    std::vector<double> fed;     ///< By block.
    /// No plan that keeps the budget and the fixings gains more inflated mass, less its prices. It
    /// follows from the duals by our own arithmetic, and holds however wrong those are.
    double bound = 0;
    double bound_on_columns = 0;  ///< Likewise for the plans that consist of columns.
    std::vector<double> gains;    ///< By item: its weight in those bounds.
    double least_yield = 0;       ///< That still earns a column a place in them.
  };

  /// Throws: Error if the LP library cannot be loaded.
  explicit Master(const Pool& pool);

  /// Requires: the fixings keep the budget.
  void restrict(double budget, std::span<const Fixing> fixings);
  void add(std::vector<Cut> cuts);
  /// Throws: LimitReached.
  [[nodiscard]] Solution solve(const Limits& limits);

 private:
  struct Kept {
    Cut cut;
    int idle = 0;  ///< Solves since it last bound.
  };

  void bound_from_duals(Solution& solution);
  [[nodiscard]] double knapsack(std::span<const double> gains, double& least_yield) const;
  void drop_idle_cuts();

  const Pool& pool_;
  std::vector<double> masses_;  // By block.
  double scale_ = 1;
  double cost_scale_ = 1;
  std::unique_ptr<lp::Program> program_;
  std::size_t first_cut_ = 1;  // The rows before are those of the budget and of the rivals.
  std::vector<Kept> cuts_;
  double left_ = 0;  // Of the budget, after the fixings.
  std::vector<Fixing> fixings_;
  std::vector<std::uint8_t> is_fixed_;
};

}  // namespace oddsmith::sampling
