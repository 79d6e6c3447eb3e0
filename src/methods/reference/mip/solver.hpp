#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "methods/reference/mip/program.hpp"
#include "methods/search.hpp"
#include "support/limits.hpp"

namespace oddsmith {

enum class MipSolver : std::uint8_t { automatic, highs, cbc };

}  // namespace oddsmith

namespace oddsmith::mip {

/// What a solver claims, within its own tolerances. All its numbers are finite.
struct Verdict {
  bool infeasible = false;
  std::optional<std::vector<double>> values = {};  ///< By variable. Always there with a proof.
  std::optional<double> bound = {};                ///< On the objective.
  Stop stop = Stop::none;                          ///< Why it did not finish.
};

/// Each reads a solver's solution file and log, for a program with bounded variables `x0` up to
/// `x{count - 1}`. Returns nothing if the solver failed, or the file is cut short or garbled.
[[nodiscard]] std::optional<Verdict> read_cbc(std::string_view solution, std::string_view log,
                                              std::size_t count);
[[nodiscard]] std::optional<Verdict> read_highs(std::string_view solution, std::string_view log,
                                                std::size_t count);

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

/// Has `solver` solve the job's encoded goal within `seconds`. Its strategy is evaluated on the
/// circuit, and its bound is widened by its tolerances. So the incumbent is settled only where the
/// objective takes values so far apart that those do not matter. Throws: LimitReached.
void search(SearchJob& job, Program program, const Solver& solver, double seconds);

}  // namespace oddsmith::mip
