#pragma once

#include "methods/clusters/cover.hpp"

namespace oddsmith::clusters {

/// Adds the seed that gains most for its cost, until none gains and fits in `capacity`.
/// Returns the cover's value.
double fill(Cover& cover, const Seeding& seeding, double capacity, Strategy& strategy,
            const Limits& limits);

/// Fills the strategy, and swaps one seed for another while that raises the cover's value, which it
/// returns.
double climb(Cover& cover, const Seeding& seeding, double capacity, Strategy& strategy,
             const Limits& limits);

}  // namespace oddsmith::clusters
