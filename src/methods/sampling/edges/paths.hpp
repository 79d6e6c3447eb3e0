#pragma once

#include <span>
#include <vector>

#include "methods/sampling/worlds.hpp"

namespace oddsmith::sampling {

/// Choices to make together.
struct Move {
  Plan choices;
  double cost = 0;
  double gain = 0;  ///< A guess, less the prices.
};

/// Where links exist only if chosen, no one of them gains anything until a path is whole. So this
/// adds moves that complete a likely path, a cheap path, or a second path to each target.
/// `chances` is by target under the plan that `made` marks. Returns the work done.
double add_path_moves(const Worlds& worlds, std::span<const std::uint8_t> made,
                      std::span<const double> chances, const Limits& limits,
                      std::vector<Move>& moves);

}  // namespace oddsmith::sampling
