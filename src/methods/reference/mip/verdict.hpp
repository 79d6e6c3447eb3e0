#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "support/limits.hpp"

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

}  // namespace oddsmith::mip
