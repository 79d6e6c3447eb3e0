#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith {

struct InfluenceProblem {
  Source diagram;  ///< In BIFXML, unpacked.
  /// Each is "VARIABLE=STATE", and the least probability that it may have.
  std::vector<std::pair<std::string, double>> require = {};
  /// Whether a decision also sees the earlier ones, and all that they saw.
  bool no_forgetting = false;
};

/// What one decision is in each case of what it sees.
struct DecisionTable {
  struct Variable {
    std::string name;
    std::vector<std::string> states;
  };
  Variable decision;
  std::vector<Variable> seen;
  std::vector<std::uint32_t> choices;  ///< By case, in which the last of `seen` varies fastest.
};

struct InfluenceResult {
  Result summary;  ///< Its constraints are the requirements. It has no strategy or queries.
  std::vector<DecisionTable> policy;  ///< Empty if none was found.
};

/// The policy with the most expected utility or, at a limit, the best found with a sound bound.
/// Throws: Error, and only Error.
[[nodiscard]] InfluenceResult solve_influence(const InfluenceProblem& problem,
                                              const Options& options = {});

}  // namespace oddsmith
