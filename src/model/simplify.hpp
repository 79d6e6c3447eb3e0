#pragma once

#include "model/model.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The same problem with a smaller formula. Constants are propagated; repeated literals and rules,
/// unused nodes and atoms that only rename another are removed; atoms with equal rules are merged.
/// Evidence that settles a random variable is built in. Decisions keep their numbers.
/// Cost: about linear.
[[nodiscard]] Model simplify(const Model& model, const Limits& limits);

}  // namespace oddsmith
