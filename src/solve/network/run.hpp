#pragma once

#include "solve/job.hpp"
#include "solve/network/picture.hpp"

namespace oddsmith {

/// Solves it, and puts the answer in the user's terms. With `found`, which names the true decisions
/// by their numbers, the search has been done elsewhere.
[[nodiscard]] NetworkResult solve_network(const NetworkCase& given, const Job& job,
                                          Picture* picture, const Result* found = nullptr);

}  // namespace oddsmith
