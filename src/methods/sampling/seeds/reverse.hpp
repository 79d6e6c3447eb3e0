#pragma once

#include <span>
#include <vector>

#include "methods/sampling/context.hpp"
#include "model/network/selection.hpp"
#include "support/lists.hpp"

namespace oddsmith::sampling {

/// Draws reverse-reachable sets: for a random target in a random world, the seeds that would reach
/// it. A plan's value is the total weight times the chance that it meets such a set.
class ReverseSampler {
 public:
  /// One for each thread.
  struct alignas(64) Scratch {
    Marks seen;
    std::vector<Vertex> queue;
    std::vector<std::uint32_t> choices;  ///< The set last drawn, unless it was met.
    std::uint64_t work = 0;              ///< That it took.
  };

  /// Requires: `selection.chooses_seeds`, and a total weight above 0.
  ReverseSampler(const Selection& selection, const Limits& limits);

  /// Returns true, as early as it can, if the target is reached with no seed at all or by one that
  /// is marked in `made`, which may be empty.
  bool draw_set(std::uint64_t seed, std::span<const std::uint8_t> made, Scratch& scratch) const;

 private:
  struct Arc {
    Vertex from;
    std::uint32_t chance;
  };
  /// A link from the source.
  struct Feed {
    std::uint32_t choice;
    std::uint32_t chance;
    std::uint32_t raised;
  };

  [[nodiscard]] Vertex draw_target(Random& random) const;
  void step_back(Vertex vertex, Random& random, Scratch& scratch) const;

  const Selection& selection_;
  Lists<Arc> arcs_;
  Lists<Feed> feeds_;
  std::vector<float> skips_;  // By vertex: 1 / ln(1 − p) if many arcs share a small p, else 0.
  std::vector<double> running_weight_;  // By target; empty if all weigh the same.
  bool choices_repeat_ = false;         // Whether a choice has several links.
};

}  // namespace oddsmith::sampling
