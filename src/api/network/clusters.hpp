#pragma once

#include <functional>

#include "api/network/planner.hpp"

namespace oddsmith {

using PlannerMaker = std::function<std::unique_ptr<Planner>()>;

/// Chooses seeds on an undirected network from sums over its clusters, and passes each question
/// that it cannot settle to the planner of `other`, which is made when first needed. Returns that
/// planner itself for a problem of another kind, or one that is too narrow or too wide to gain.
[[nodiscard]] std::unique_ptr<Planner> with_clusters(const sampling::Problem& problem,
                                                     const Job& job, PlannerMaker other);

}  // namespace oddsmith
