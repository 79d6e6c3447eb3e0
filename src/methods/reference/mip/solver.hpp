#pragma once

#include <filesystem>
#include <string>

#include "methods/reference/mip/program.hpp"
#include "methods/reference/mip/settings.hpp"
#include "methods/reference/mip/verdict.hpp"
#include "support/limits.hpp"

namespace oddsmith::mip {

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
