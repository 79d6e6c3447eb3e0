#pragma once

#include "model/model.hpp"

namespace oddsmith {

/// In a partial strategy, the value of a decision that is not yet made.
inline constexpr std::uint8_t undecided = 2;

/// The model with some of its decisions made. The others keep their order, all nodes keep their
/// numbers, and the budget is left as it is.
[[nodiscard]] Model settle(Model model, const Strategy& partial);

}  // namespace oddsmith
