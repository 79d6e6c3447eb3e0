#pragma once

#include <algorithm>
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
  /// About how many nanoseconds to work. Counting, and not timing, makes results repeatable.
  double work = 0;
  int vector_bits = 512;     ///< The widest vectors that may be used.
  double usual = unlimited;  ///< The work of a whole search of which no more is asked.

  [[nodiscard]] Context with(double other_work) const {
    return {limits, workers, other_work, vector_bits, usual};
  }
  /// For a side task: at most this share of the usual work.
  [[nodiscard]] Context aside(double share) const { return with(std::min(work, share * usual)); }
  [[nodiscard]] Context within(const Limits& other) const {
    return {other, workers, work, vector_bits, usual};
  }
};

/// For a step without which a stopped search has nothing to report. It gets a moment of its own if
/// its limits are reached, or all but.
class Grace {
 public:
  Grace(const Limits& limits, double seconds)
      : is_late_(limits.seconds_left() < seconds / 2 ||
                 attempt([&] { limits.check(); }) != Stop::none),
        own_({.seconds = seconds, .bytes = ~std::size_t{0}}),
        usual_(limits) {}

  [[nodiscard]] bool is_late() const { return is_late_; }
  [[nodiscard]] const Limits& limits() const { return is_late_ ? own_ : usual_; }

 private:
  bool is_late_;
  Limits own_;
  const Limits& usual_;
};

/// The work of a context, or what its time allows if that is less.
class Allowance {
 public:
  explicit Allowance(const Context& context)
      : limits_(context.limits), work_(context.work), start_(context.limits.elapsed()) {}

  [[nodiscard]] double left(double spent) const {
    constexpr double first_guess = 0.05;  // Seconds, at a unit of work a nanosecond.
    const double pace = (spent + 1e9 * first_guess) / (limits_.elapsed() - start_ + first_guess);
    return std::min(work_ - spent, pace * limits_.seconds_left());
  }

 private:
  const Limits& limits_;
  double work_;
  double start_;
};

/// Chances are held as multiples of 2^-31, and compared with a draw of 31 bits.
inline constexpr std::uint32_t certain = 1U << 31U;

[[nodiscard]] inline std::uint32_t quantised(double chance) {
  return chance >= 1
             ? certain
             : static_cast<std::uint32_t>((static_cast<std::int64_t>(chance * 0x1p32) + 1) / 2);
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
