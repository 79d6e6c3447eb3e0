#pragma once

#include "methods/sampling/edges/pool.hpp"

namespace oddsmith::sampling {

/// A plan for where guesses keep the pools from finding one. It is built on whole worlds, and then
/// improved by branch and cut among the choices that came close there. At a limit it throws
/// LimitReached, and `plan` has the best so far.
void search_shortlist(const Selection& selection, Expedition* expedition, double budget,
                      std::uint64_t stream, const Context& context, Plan& plan);

/// Whether a plan does better than another on the same whole worlds. False at a limit.
[[nodiscard]] bool simulates_better(const Selection& selection, const Plan& plan, const Plan& other,
                                    std::uint64_t stream, const Context& context);

}  // namespace oddsmith::sampling
