#pragma once

#include "methods/sampling/whole/judge.hpp"

namespace oddsmith::sampling {

/// The most that a plan should lose, on average, by another judge.
struct Demand {
  Judge judge;
  double allowed_loss;
};

/// Swaps candidates into the best of the starts while that lowers the loss on one set of worlds.
/// Each demand that those do not show to be met adds to the loss.
/// Throws: LimitReached, and leaves the best so far in `plan`.
void climb(const Selection& selection, Judge& judge, std::span<Demand> demands, double budget,
           const std::vector<Plan>& starts, const Plan& candidates, std::uint64_t stream,
           const Context& context, Plan& plan);

}  // namespace oddsmith::sampling
