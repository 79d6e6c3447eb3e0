#pragma once

#include <string>
#include <vector>

#include "api/job.hpp"
#include "api/network/pose.hpp"

namespace oddsmith {

struct Mined {
  Result result;                     ///< Its status, method and statistics.
  std::vector<sampling::Plan> sets;  ///< The smallest first.
};

/// The sets of seeds that are frequent, reach the threshold and keep the budget.
[[nodiscard]] Mined mine_seed_sets(const Posed& posed, const NetworkProblem& asked, double budget,
                                   const std::string& name, const Job& job);

}  // namespace oddsmith
