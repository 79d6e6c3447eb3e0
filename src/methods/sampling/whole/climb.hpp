#pragma once

#include "methods/sampling/whole/judge.hpp"

namespace oddsmith::sampling {

/// Takes the best of the `starts`, and puts in one of the `candidates` for others while that lowers
/// the loss on one set of worlds. Throws: LimitReached, and leaves the best so far in `plan`.
void climb(const Selection& selection, Judge& judge, double budget, const std::vector<Plan>& starts,
           const Plan& candidates, std::uint64_t stream, const Context& context, Plan& plan);

}  // namespace oddsmith::sampling
