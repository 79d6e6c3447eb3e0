#pragma once

#include <vector>

#include "api/network/planner.hpp"
#include "api/network/pose.hpp"

/// What a plan is set beside. Budgets here include the forced choices.
namespace oddsmith {

/// The best value at each budget up to `budget`, where `known` has it already if it is set. Costs
/// that would make more than `most_points` are taken in larger steps.
[[nodiscard]] std::vector<CurvePoint> budget_curve(Planner& planner, const Posed& posed,
                                                   double budget, const Outcome* known,
                                                   std::size_t most_points, double seconds,
                                                   const Limits& limits);

/// Greedy, and choosing by degree. One that a limit cuts short is left out.
[[nodiscard]] std::vector<Picture::Rival> rivals(Planner& planner, const Posed& posed,
                                                 double budget, const Outcome& own, double seconds,
                                                 const Limits& limits);

}  // namespace oddsmith
