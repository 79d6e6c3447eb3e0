#pragma once

#include <algorithm>
#include <span>

namespace oddsmith {

/// Wider than double, so that a label such as 1e-400 is not taken for zero.
using Probability = long double;

/// The chances that something holds and that it does not. Both are kept, since 1 − p loses a tiny
/// complement.
struct Odds {
  Probability on = 0;
  Probability off = 1;

  [[nodiscard]] Odds operator~() const { return {off, on}; }
  /// Of two independent events: both hold; either holds.
  [[nodiscard]] Odds operator&(const Odds& other) const {
    return {on * other.on, off + on * other.off};
  }
  [[nodiscard]] Odds operator|(const Odds& other) const { return ~(~*this & ~other); }
  /// Whether `other` is more likely, judged on the side where the numbers are more precise.
  [[nodiscard]] bool operator<(const Odds& other) const {
    return on < 0.5L ? on < other.on : other.off < off;
  }

  /// Scaled to a total of 1, so that what is certain is exactly so, however its parts were rounded.
  [[nodiscard]] Odds normalised() const { return {on / (on + off), off / (on + off)}; }
  /// False for anything that is not a number, too.
  [[nodiscard]] bool is_sound() const {
    return on >= 0 && off >= 0 && on + off >= 1 - 1e-9L && on + off <= 1 + 1e-9L;
  }
};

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
