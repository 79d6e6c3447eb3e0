#pragma once

#include "model/goal.hpp"

namespace oddsmith {

/// A user's form ≥ bound: met within a relative 1e-9 or, where terms can cancel, their rounding.
[[nodiscard]] Row at_least(Form form, double bound);

}  // namespace oddsmith
