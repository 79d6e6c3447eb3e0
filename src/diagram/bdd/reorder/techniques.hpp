#pragma once

#include "diagram/bdd/reorder/swapper.hpp"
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

/// How far the variables at `upper` and `upper + 1` are from being symmetric, from 0 to 1. At 0,
/// every function is unchanged when the two are exchanged, or exchanged and both negated. Levels
/// with no edge between them give 1. Handles on the bare variables are overlooked, since a caller
/// that holds those would otherwise hide every symmetry.
[[nodiscard]] double asymmetry(Swapper& swapper, Level upper);

[[nodiscard]] inline bool symmetric(Swapper& swapper, Level upper) {
  return asymmetry(swapper, upper) == 0;
}

}  // namespace oddsmith::bdd
