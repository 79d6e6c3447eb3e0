#pragma once

#include <optional>

#include "methods/sampling/context.hpp"
#include "model/network/selection.hpp"

namespace oddsmith::sampling {

/// Where every edge has the same odds both ways, a world falls into components, and each is a set
/// for all of its targets at once (as in Wang, Ding, Gu and Sun, Fast and space-efficient parallel
/// algorithms for influence maximization). That finds plans far sooner where a giant component
/// forms. It bounds nothing, as a whole world is only one sample.
class Components {
 public:
  /// Nothing unless the network is undirected, and each choice adds one seed.
  [[nodiscard]] static std::optional<Components> of(const Selection& selection);

  [[nodiscard]] double work_a_world() const { return work_a_world_; }

  /// The best plan that it finds on so many worlds, from each of the starts. The `sentinels` are as
  /// a pool's. Throws: LimitReached.
  [[nodiscard]] Plan improve(const std::vector<Plan>& starts, const Plan& sentinels, double budget,
                             std::uint64_t worlds, std::uint64_t stream,
                             const Context& context) const;

 private:
  class World;
  struct Seed {
    Vertex vertex = 0;
    double chance = 0;
  };

  explicit Components(const Selection& selection) : selection_(selection) {}
  [[nodiscard]] Plan candidates(const Plan& plan, double budget, std::uint64_t worlds,
                                std::uint64_t stream, const Context& context) const;

  const Selection& selection_;
  std::vector<Seed> seeds_;     // By choice.
  std::vector<Seed> given_;     // That need no choice.
  std::vector<float> weights_;  // By vertex, as shares of the total.
  double most_ = 0;             // The greatest chance of an edge.
  bool is_even_ = true;
  double work_a_world_ = 0;
};

}  // namespace oddsmith::sampling
