#pragma once

#include <cmath>
#include <cstdint>

/// Upper confidence limits for the mean of independent draws from [0, 1]. Each is wrong with
/// probability at most `risk`, whatever the distribution. For a lower limit, mirror the draws.
namespace oddsmith::sampling {

/// For draws that are 0 or 1 (Clopper and Pearson). Each may have a chance of its own, if the risk
/// is at most 1/4 (Mattner and Tasto, Confidence intervals for average success probabilities).
[[nodiscard]] double binomial_limit(double hits, std::uint64_t draws, double risk);

/// From the mean alone (Hoeffding, in the form with relative entropy). It rises with the mean.
[[nodiscard]] double entropy_limit(double mean, std::uint64_t draws, double risk);

/// For a sum of any number of such draws, each with a distribution of its own (Chernoff): the
/// limits of its mean, from above and from below.
[[nodiscard]] double poisson_limit(double sum, double risk);
[[nodiscard]] double poisson_floor(double sum, double risk);

/// Shares a risk among looks at fresh samples, any of which may be the one that is reported. Each
/// takes its share before its samples are drawn.
class Risks {
 public:
  explicit Risks(double total) : left_(total) {}

  /// A look that is expected to be the last takes most of what is left.
  double take(bool is_last) {
    const double share = left_ * (is_last ? last_share : early_share);
    left_ -= share;
    return share;
  }
  /// ln(1 / risk) for such a look, if a limit takes this part of its share.
  [[nodiscard]] double rarity_of_last(double part) const {
    return -std::log(left_ * last_share * part);
  }

 private:
  static constexpr double last_share = 0.7;
  static constexpr double early_share = 0.02;
  double left_;
};

}  // namespace oddsmith::sampling
