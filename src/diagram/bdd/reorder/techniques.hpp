#pragma once

#include "diagram/bdd/reorder/walk.hpp"
#include "diagram/bdd/settings.hpp"

namespace oddsmith::bdd {

// One pass of each technique. None ends on a larger diagram than it began with.

void sift(Walk& walk, const Reordering& settings);
void sift_symmetric(Walk& walk, const Reordering& settings);
void sift_groups(Walk& walk, const Reordering& settings);
void permute_windows(Walk& walk, const Reordering& settings);
void anneal(Walk& walk, const Reordering& settings);
void evolve(Walk& walk, const Reordering& settings);
void exchange_at_random(Walk& walk, const Reordering& settings);

}  // namespace oddsmith::bdd
