#include <algorithm>
#include <cmath>
#include <utility>

#include "diagram/bdd/reorder/techniques.hpp"
#include "support/random.hpp"

namespace oddsmith::bdd {
// Simulated annealing. A move carries one variable to another level. One that multiplies the size
// by r > 1 is kept with probability r^(-1 / temperature), so the schedule suits any size.
namespace {

constexpr double first_temperature = 0.05;
constexpr double cooling = 0.85;
constexpr int stages = 30;
constexpr std::uint64_t moves_per_variable = 6;  // In each stage.
/// A move is given up at this multiple of the size that it may end on.
constexpr double max_detour = 2;

}  // namespace

void anneal(Walk& walk, const Reordering& settings) {
  Random random(settings.seed);
  const Level levels = walk.levels();
  // A move averages a third of the levels. Shorter stages let the budget last until it is cold.
  const std::uint64_t affordable = settings.max_swaps / stages / (levels / 3 + 1) + 1;
  const std::uint64_t moves = std::min(moves_per_variable * levels, affordable);

  Walk::Point best = walk.here();
  double temperature = first_temperature;
  for (int stage = 0; stage < stages; ++stage) {
    for (std::uint64_t move = 0; move < moves && !walk.exhausted(); ++move) {
      const Walk::Point before = walk.here();
      const double acceptable =
          static_cast<double>(before.size) * std::pow(1 - random.uniform(), -temperature);
      const Level from = random.below(levels);
      const Level to = random.below(levels);
      walk.move(from, to, static_cast<std::size_t>(max_detour * acceptable));
      if (static_cast<double>(walk.size()) > acceptable) walk.return_to(before);
      walk.improve(best);
    }
    temperature *= cooling;
  }
  walk.return_to(best);
}

// Random exchanges: as many pairs as there are variables change places by adjacent swaps, and
// after each pair the best order met on the way is kept.
void exchange_at_random(Walk& walk, const Reordering& settings) {
  Random random(settings.seed);
  const Level levels = walk.levels();
  if (levels < 2) return;
  for (Level pair = 0; pair < levels && !walk.exhausted(); ++pair) {
    Level upper = random.below(levels);
    auto lower = static_cast<Level>((upper + 1 + random.below(levels - 1)) % levels);
    if (upper > lower) std::swap(upper, lower);

    Walk::Point best = walk.here();
    Level at = upper;
    for (; at < lower && walk.swap_levels(at); ++at) walk.improve(best);
    if (at == lower) {
      for (--at; at > upper && walk.swap_levels(at - 1); --at) walk.improve(best);
    }
    walk.return_to(best);
  }
}

}  // namespace oddsmith::bdd
