#pragma once

#include <vector>

#include "api/network/planner.hpp"
#include "api/network/pose.hpp"

/// What a plan is set beside. Budgets here include the forced choices.
namespace oddsmith {

/// Greedy, and choosing by degree. One that a limit cuts short is left out.
[[nodiscard]] std::vector<Picture::Rival> rivals(Planner& planner, const Posed& posed,
                                                 double budget, const Outcome& own, double seconds,
                                                 const Limits& limits);

}  // namespace oddsmith
