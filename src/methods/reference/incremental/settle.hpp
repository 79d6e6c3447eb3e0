#pragma once

#include "model/model.hpp"

namespace oddsmith::incremental {

/// The formula in which each decision is an atom that holds as the strategy says. Nodes keep their
/// numbers.
[[nodiscard]] Formula settle_decisions(const Formula& from, const Strategy& strategy);

}  // namespace oddsmith::incremental
