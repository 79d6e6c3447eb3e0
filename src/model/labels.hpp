#pragma once

#include <algorithm>
#include <span>

#include "model/odds.hpp"

namespace oddsmith {

/// How far a computed label, or a sum of labels, may stray from [0, 1] by rounding.
inline constexpr Probability label_rounding = 1e-9L;

/// Scales the labels of a disjunction to a total of 1 if only rounding takes them past it: that of
/// a computation, or that of their printed digits, whose last places add up to `last_places`.
/// Returns false, and changes nothing, if they pass it by more, or by over 1e-4.
[[nodiscard]] inline bool fit_labels(std::span<Probability> labels, Probability last_places) {
  Probability total = 0;
  for (const Probability label : labels) total += label;
  if (total > 1 + label_rounding + std::min(last_places, 1e-4L)) return false;
  if (total <= 1 + 1e-15L) return true;
  for (Probability& label : labels) label /= total;
  return true;
}

}  // namespace oddsmith
