#pragma once

#include <cmath>

#include "support/random.hpp"

namespace oddsmith::differential {

/// Turns a generator's ordinary numbers into awkward ones, in one style for a whole problem.
class Numbers {
 public:
  Numbers(Random& random, bool signs);

  [[nodiscard]] double chance(double ordinary);
  [[nodiscard]] double weight(double ordinary);
  /// On a strategy's value, or a little to either side: in proportion to the value or, if that is
  /// less, to what it falls short of the most there is.
  [[nodiscard]] double bound_near(double value, double shortfall);

 private:
  enum class Style : std::uint8_t { ordinary, near_ties, some_extreme, all_extreme, two_scales };

  [[nodiscard]] bool is_extreme(Style style);

  Random& random_;
  Style chances_;
  Style weights_;
  double spread_;  // Of near-ties.
  double tied_chance_;
  double tied_weight_;
  std::uint32_t negative_in_four_;
};

}  // namespace oddsmith::differential
