#pragma once

#include <functional>

#include "methods/job.hpp"

namespace oddsmith {

/// The searches on a circuit. Each throws Unfit if it cannot take the problem, and LimitReached.
void run_fronts(SearchJob& job);
void run_sources(SearchJob& job);
void run_general(SearchJob& job);

/// Passes every feasible strategy to `collector`, and finds the best on the way.
void enumerate(SearchJob& job, const std::function<void(const Strategy&)>& collector);

}  // namespace oddsmith
