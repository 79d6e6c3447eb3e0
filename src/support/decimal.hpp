#pragma once

#include <span>

/// Doubles as the decimals that people write. Each stands for the shortest decimal that gives it.
namespace oddsmith {

/// Whether it is a whole number, or has at most `digits` significant digits. Any other is taken
/// for the result of a computation, and so for rounded.
[[nodiscard]] bool is_decimal(double number, int digits = 15);

/// What its last digit is worth: 0.01 for 0.25. It is 0 for a whole number.
[[nodiscard]] double last_place(double number);

/// The exact sum, rounded once: 0.1 + 0.2 − 0.3 is 0. Requires: finite terms.
[[nodiscard]] long double decimal_sum(std::span<const double> terms);

/// How far a sum may be off because some of its terms are no decimals, as 1/3 is not.
[[nodiscard]] double decimal_doubt(std::span<const double> terms);

/// 1 − p to the full precision of p as it was written: 1e-12 for 0.999999999999.
[[nodiscard]] long double complement(long double probability);

}  // namespace oddsmith
