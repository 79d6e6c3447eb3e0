#pragma once

#include "methods/search.hpp"
#include "model/goal.hpp"
#include "model/incumbent.hpp"
#include "model/network/network.hpp"

namespace oddsmith::fronts {

/// Whether events occur in the objective alone, or in one row alone.
[[nodiscard]] bool has_one_uncertain_sum(const Goal& goal);

/// Solves such a goal. Where the events are in a row, it asks again and again whether that row can
/// be kept with the objective above some level, and bisects on the level.
/// Throws: Refusal if the network is too wide; LimitReached.
void solve(const Network& network, const Goal& goal, const SearchContext& context,
           Incumbent& incumbent);

}  // namespace oddsmith::fronts
