#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mip/program.hpp"
#include "mip/settings.hpp"
#include "support/limits.hpp"

namespace oddsmith::mip {

/// What a solver claims, within its own tolerances.
struct Verdict {
  bool infeasible = false;
  std::optional<std::vector<double>> values;  ///< By variable.
  std::optional<double> bound;                ///< On the objective.
  Stop stop = Stop::none;                     ///< Why it did not finish.
};

/// HiGHS or CBC, run as a program of its own.
class Solver {
 public:
  /// Throws: a usage Error if the solver is not installed.
  explicit Solver(MipSolver wanted);

  [[nodiscard]] std::string name() const { return highs_ ? "HiGHS" : "CBC"; }

  /// `seconds` is the solver's own limit; it should end before `limits` do.
  /// Throws: Error if the solver fails.
  [[nodiscard]] Verdict solve(const Program& program, double seconds, const Limits& limits) const;

 private:
  std::filesystem::path program_;
  bool highs_ = false;
};

}  // namespace oddsmith::mip
