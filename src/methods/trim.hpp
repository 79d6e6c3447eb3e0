#pragma once

#include <span>

#include "methods/search.hpp"

namespace oddsmith {

/// Makes those decisions false that the strategy is as good and as feasible without, so that a tie
/// is not spent on useless ones. Stops early, with the strategy no worse, at a limit.
void trim(const SearchJob& job, Strategy& strategy);

/// Offers the job one strategy, if it is feasible, and returns whether it is.
bool offer_if_feasible(SearchJob& job, const Strategy& strategy);
/// Likewise, where its events' probabilities are already known.
void offer_if_feasible(SearchJob& job, const Strategy& strategy, std::span<const double> chances);

}  // namespace oddsmith
