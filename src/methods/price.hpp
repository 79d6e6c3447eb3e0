#pragma once

#include <algorithm>
#include <cmath>

namespace oddsmith {

/// A Lagrange multiplier. It moves the way that its constraint is broken or slack, by a step that
/// grows while that holds and halves when it turns.
class Price {
 public:
  explicit Price(double first_step) : step_(first_step) {}

  [[nodiscard]] double rate() const { return rate_; }

  /// `excess` is above 0 if the constraint is broken at the present rate.
  void adjust(double excess) {
    if (excess == 0 || (excess < 0 && rate_ == 0)) return;
    step_ *= excess * last_excess_ < 0 ? 0.5 : 1.3;
    rate_ = std::max(0.0, rate_ + std::copysign(step_, excess));
    last_excess_ = excess;
  }

 private:
  double rate_ = 0;
  double step_;
  double last_excess_ = 0;
};

}  // namespace oddsmith
