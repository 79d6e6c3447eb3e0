#pragma once

#include "model/model.hpp"
#include "oddsmith/result.hpp"

/// Cheap signs that doubles may have misjudged, for where an audit of everything would be too dear.
namespace oddsmith {

/// Below this, a probability may have lost digits, or all of itself, to underflow.
inline constexpr Probability faint = 1e-250L;

/// No event of the model's sums has a probability between 0 and this.
[[nodiscard]] Probability least_chance(const Model& model);

/// Whether rounding could be all that lets a strategy keep one of the bounds, by more than a
/// negligible share of what matters there.
[[nodiscard]] bool has_delicate_bound(const Model& model);

/// Whether a value of a description is so small that taking a negation as 1 − p has blurred it.
[[nodiscard]] bool has_blurred_value(const Model& model, const Result& description);

}  // namespace oddsmith
