#pragma once

#include <cstddef>
#include <cstdint>

namespace oddsmith {

enum class Heuristic : std::uint8_t {
  top,
  bottom,
  derivative,
  influence,
  betweenness,
  triangle,
  similarity,
  simmelian,
  degree,
  forest_fire,
  random,
};

/// How a constraint solver picks the next decision.
struct BranchSettings {
  Heuristic heuristic = Heuristic::derivative;
  /// The value that is tried first. With 1 the highest score goes first, and with 0 the lowest.
  std::uint8_t value = 1;
  std::size_t time_steps = 3;
  std::size_t cascades = 200;
  std::size_t node_samples = 100;
  double fire_probability = 0.6;
  double edges_burnt = 5;
};

}  // namespace oddsmith
