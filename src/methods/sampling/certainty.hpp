#pragma once

#include "model/network/selection.hpp"

namespace oddsmith::sampling {

/// What a plan is worth for sure, through links that cannot fail. No number of samples could
/// show that. It is 0 unless the value is linear. Throws: LimitReached.
[[nodiscard]] double certain_value(const Selection& selection, const Plan& plan,
                                   const Limits& limits);

}  // namespace oddsmith::sampling
