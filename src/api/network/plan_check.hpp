#pragma once

#include <optional>
#include <span>

#include "methods/sampling/problem.hpp"
#include "oddsmith/network.hpp"

namespace oddsmith {

/// Whether the costs add up to at most the budget, with decimals added exactly.
[[nodiscard]] bool keeps_budget(std::span<const double> costs, double budget);

/// The final check of a plan from any search, against the problem itself. A sampled worth must
/// reach `at_least` with all its interval.
/// Throws: std::logic_error unless the plan makes each of its choices once, keeps the budget, and
/// has a sound worth; an Error if the costs have too many digits for the search to have known.
void confirm_plan(const sampling::Problem& problem, sampling::Plan plan, double budget,
                  const Worth& worth, std::optional<double> at_least);

}  // namespace oddsmith
