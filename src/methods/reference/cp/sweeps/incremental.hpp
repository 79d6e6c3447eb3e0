#pragma once

#include "methods/reference/cp/sweeps/sweeper.hpp"

namespace oddsmith::cp {

/// Sweepers that update only what has changed since their last call: the midway algorithm or, with
/// `counters`, the partial sweep.
[[nodiscard]] SweeperMaker incremental_sweepers(Obdd obdd, bool counters, std::uint8_t fill);

}  // namespace oddsmith::cp
