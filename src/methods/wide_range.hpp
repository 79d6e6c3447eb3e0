#pragma once

#include <functional>
#include <optional>

#include "compile/compiled.hpp"
#include "model/goal.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// Depth-first branch and bound in numbers that do not underflow, for the rare problem that doubles
/// misjudge. Its bounds are simple, so it may come close to enumeration. `is_feasible` has the last
/// word on each strategy. `best` is a feasible strategy or nothing, and is only ever improved.
/// Throws: LimitReached.
void search_wide_range(const Compiled& compiled, const Goal& goal,
                       const std::function<bool(const Strategy&)>& is_feasible,
                       std::optional<Strategy>& best, const Limits& limits);

}  // namespace oddsmith
