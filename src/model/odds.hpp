#pragma once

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

}  // namespace oddsmith
