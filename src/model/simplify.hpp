#pragma once

#include "model/model.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// Whether an atom that renames another, or has its rules, becomes that one. Merging them hides
/// which atoms are the states of one variable.
enum class Atoms : std::uint8_t { merged, kept };

/// The same problem with a smaller formula. Constants are propagated; repeated literals and rules,
/// unused nodes and atoms that only rename another are removed; atoms with equal rules are merged.
/// Evidence that settles a random variable is built in. Decisions keep their numbers.
/// Cost: about linear.
[[nodiscard]] Model simplify(const Model& model, const Limits& limits, Atoms atoms = Atoms::merged);

/// In a partial strategy, the value of a decision that is not yet made.
inline constexpr std::uint8_t undecided = 2;

/// The model with some of its decisions made. The others keep their order, all nodes keep their
/// numbers, and the budget is left as it is.
[[nodiscard]] Model settle(Model model, const Strategy& partial);

}  // namespace oddsmith
