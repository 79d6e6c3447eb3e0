#pragma once

#include <cstdint>

#include "read/logic/rewrite/closure.hpp"

namespace oddsmith::logic {

/// The side of a closure that a use of it selects values for; it keeps the other.
enum class Side : std::uint8_t { riders, movers };

/// Makes a hidden predicate that walks a closure's steps from all the selected values at once, and
/// returns rules for the kept side in terms of it: `(C, K)` holds if some selector rule gives
/// `(C, S)` and the closure holds for S and K. C is the first `carried` arguments of the selectors,
/// whose heads are tuples; the walk is made once for each of its values.
[[nodiscard]] Rules add_reach(Program& program, RuleAlgebra& algebra, const Closure& closure,
                              Side side, const Rules& selectors, std::uint32_t carried);

}  // namespace oddsmith::logic
