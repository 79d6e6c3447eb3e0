#pragma once

#include "oddsmith/influence.hpp"
#include "solve/job.hpp"

namespace oddsmith {

[[nodiscard]] InfluenceResult solve_influence(const InfluenceProblem& problem, const Job& job);

}  // namespace oddsmith
