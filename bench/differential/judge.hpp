#pragma once

#include <span>

#include "problem.hpp"

namespace oddsmith::differential {

struct Fault {
  std::string kind;  ///< The same for all faults that are alike, so that shrinking can keep it.
  std::string detail;
  std::vector<Setup> setups;  ///< The one at fault, or the two that disagree.
};

struct Verdict {
  std::optional<Fault> fault;
  /// For each setup before the fault, its result, or nothing if the method declined.
  std::vector<std::optional<Result>> results;
};

/// Solves the problem in each way, and holds each result against the oracle or, if the problem is
/// too large for that, against the other results.
[[nodiscard]] Verdict judge(const Problem& problem, std::span<const Setup> setups);

}  // namespace oddsmith::differential
