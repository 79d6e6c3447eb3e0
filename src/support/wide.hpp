#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "support/invariant.hpp"

namespace oddsmith {

/// A number of at least 0 with a double's precision and an exponent that never underflows, for
/// probabilities such as that of a long run of observations.
class Wide {
 public:
  constexpr Wide() = default;
  explicit Wide(long double value) {
    ensure(std::isfinite(value), "a probability or a weight is finite");
    if (value <= 0) return;
    for (exponent_ = 0; value < 1 / step; --exponent_) value *= step;
    for (; value > step; ++exponent_) value /= step;
    mantissa_ = static_cast<double>(value);
  }

  [[nodiscard]] bool is_zero() const { return mantissa_ == 0; }

  /// Rounds to 0 below about 1e-4950.
  [[nodiscard]] long double value() const {
    return std::ldexp(static_cast<long double>(mantissa_),
                      step_bits * static_cast<int>(std::max<std::int64_t>(exponent_, -1000)));
  }

  /// Likewise, but only 0 itself gives 0.
  [[nodiscard]] long double value_above_zero() const {
    return is_zero() ? 0 : std::max(value(), least_value);
  }
  /// Its product with any double is still above 0.
  static constexpr long double least_value = 1e-4600L;

  [[nodiscard]] double log10() const {
    return std::log10(mantissa_) + static_cast<double>(exponent_) * step_bits * std::log10(2.0);
  }

  friend Wide operator*(Wide a, Wide b) {
    return normal(a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_);
  }
  /// Requires: `b` is not 0.
  friend Wide operator/(Wide a, Wide b) {
    return normal(a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_);
  }
  friend Wide operator+(Wide a, Wide b) {
    if (a.exponent_ < b.exponent_) std::swap(a, b);
    const std::int64_t apart = a.exponent_ - b.exponent_;
    const double scale = apart == 0 ? 1 : apart == 1 ? 1 / step : apart == 2 ? 1 / step / step : 0;
    return normal(a.mantissa_ + b.mantissa_ * scale, a.exponent_);
  }
  friend bool operator<(Wide a, Wide b) {
    if (b.is_zero()) return false;
    const Wide ratio = a / b;
    return ratio.exponent_ < 0 ? ratio.exponent_ < -1 || ratio.mantissa_ < step
                               : ratio.exponent_ == 0 && ratio.mantissa_ < 1;
  }
  Wide& operator+=(Wide other) { return *this = *this + other; }

 private:
  static constexpr int step_bits = 256;
  static constexpr double step = 0x1p256;

  static Wide normal(double mantissa, std::int64_t exponent) {
    Wide result;
    if (mantissa == 0) return result;
    const int shift = mantissa < 1 / step ? -1 : mantissa > step ? 1 : 0;
    result.mantissa_ = mantissa * (shift < 0 ? step : shift > 0 ? 1 / step : 1);
    result.exponent_ = exponent + shift;
    return result;
  }

  // The number is mantissa_ × step^exponent_, with the mantissa 0 or in [1 / step, step].
  double mantissa_ = 0;
  std::int64_t exponent_ = -(std::int64_t{1} << 60);
};

}  // namespace oddsmith
