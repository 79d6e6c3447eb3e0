#pragma once

#include <cmath>
#include <cstdint>

#include "support/limits.hpp"
#include "support/random.hpp"
#include "support/workers.hpp"

namespace oddsmith::sampling {

/// What one step of sampling may use.
struct Context {
  const Limits& limits;
  Workers& workers;
  /// About how many links to look at. Counting these, and not seconds, makes results repeatable.
  double work = 0;
};

/// Chances are held as multiples of 2^-31, and compared with a draw of 31 bits.
inline constexpr std::uint32_t certain = 1U << 31U;

[[nodiscard]] inline std::uint32_t quantised(double chance) {
  return chance >= 1 ? certain : static_cast<std::uint32_t>(std::llround(chance * certain));
}

[[nodiscard]] inline std::uint32_t draw(Random& random) {
  return static_cast<std::uint32_t>(random.next() >> 33U);
}

/// The seed of one member of a family, such as one sample of a stream. A sample depends on nothing
/// else, so neither does it on the thread that draws it.
[[nodiscard]] inline std::uint64_t member(std::uint64_t family, std::uint64_t index) {
  return Random(family + index * 0xD1B54A32D192ED03ULL).next();
}

}  // namespace oddsmith::sampling
