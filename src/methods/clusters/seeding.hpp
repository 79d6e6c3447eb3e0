#pragma once

#include <vector>

#include "model/network/selection.hpp"

namespace oddsmith::clusters {

/// A choice of seeds within a budget, so as to reach the most weight. Seed i is decision i.
struct Seeding {
  struct Seed {
    Vertex vertex;  ///< No other seed has it.
    Odds fed;       ///< The vertex's odds once the seed is chosen. Never below those without.
    double cost;
  };

  Network network;              ///< Of bonds, as `ClusterCompiler` takes it.
  std::vector<Odds> fed;        ///< By vertex.
  std::vector<double> weights;  ///< By vertex, each at least 0.
  std::vector<Seed> seeds;

  Vertex add_vertex(Odds its_fed = {}, double weight = 0);
  void add_bond(Vertex first, Vertex second, Odds open);

  [[nodiscard]] double cost(const Strategy& strategy) const;

  /// With these seeds chosen, and none left. Each bond at a vertex that is certainly fed becomes a
  /// chance of feeding its other end, which changes no probability and narrows the network.
  [[nodiscard]] Seeding after(const Strategy& strategy) const;
};

/// `normal` is the selection's network in normal form, whose vertices keep their numbers.
[[nodiscard]] Refusable<Seeding> as_seeding(const Network& normal, const Selection& selection);

}  // namespace oddsmith::clusters
