// Window permutation: a window of a few levels slides from top to bottom, and at each position
// keeps the best of all the orders of its variables.

#include <algorithm>
#include <vector>

#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {
namespace {

/// Adjacent swaps that visit every order of `width` items once: the last item sweeps back and
/// forth through the others, and between two sweeps the others take one step of their own tour.
std::vector<Level> tour_of_orders(Level width) {
  std::vector<Level> tour;
  for (Level items = 2; items <= width; ++items) {
    std::vector<Level> longer;
    for (std::size_t sweep = 0; sweep <= tour.size(); ++sweep) {
      const bool upward = sweep % 2 == 0;
      for (Level step = 0; step + 1 < items; ++step) {
        longer.push_back(upward ? items - 2 - step : step);
      }
      if (sweep < tour.size()) longer.push_back(tour[sweep] + (upward ? 1 : 0));
    }
    tour = std::move(longer);
  }
  return tour;
}

}  // namespace

void permute_windows(Walk& walk, const Reordering& settings) {
  walk.lift_budget();  // A pass is linear already, and a cut would never reach the lower levels.
  const Level width = std::min(settings.window_size, walk.levels());
  const std::vector<Level> tour = tour_of_orders(width);
  for (Level top = 0; top + width <= walk.levels(); ++top) {
    Walk::Point best = walk.here();
    for (const Level offset : tour) {
      if (!walk.swap_levels(top + offset)) break;
      walk.improve(best);
    }
    walk.return_to(best);
  }
}

}  // namespace oddsmith::bdd
