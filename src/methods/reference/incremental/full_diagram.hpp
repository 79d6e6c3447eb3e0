#pragma once

#include "methods/reference/incremental/settings.hpp"
#include "methods/reference/incremental/trends.hpp"
#include "methods/search.hpp"

/// The two methods that compile everything first, decisions included. Both throw LimitReached.
namespace oddsmith::incremental {

/// Evaluates every assignment to `decisions`, until one has the perfect score.
void run_exhaustive(SearchJob& job, std::span<const std::uint32_t> decisions);

void run_dfs(SearchJob& job, const Trends& trends, const IncrementalSettings& settings);

}  // namespace oddsmith::incremental
