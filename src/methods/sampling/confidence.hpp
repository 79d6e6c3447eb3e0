#pragma once

#include <cstdint>

/// Upper confidence limits for the mean of independent draws from [0, 1]. Each is wrong with
/// probability at most `risk`, whatever the distribution. For a lower limit, mirror the draws.
namespace oddsmith::sampling {

/// For draws that are 0 or 1 (Clopper and Pearson). It rises with `hits`, which is rounded down.
[[nodiscard]] double binomial_limit(double hits, std::uint64_t draws, double risk);

/// From the mean alone (Hoeffding, in the form with relative entropy). It rises with the mean.
[[nodiscard]] double entropy_limit(double mean, std::uint64_t draws, double risk);

/// How far the true mean may exceed the sample's, whatever that is.
[[nodiscard]] double hoeffding_excess(std::uint64_t draws, double risk);

/// Likewise, given the sample's variance (the empirical Bernstein bound of Maurer and Pontil).
[[nodiscard]] double bernstein_excess(double variance, std::uint64_t draws, double risk);

}  // namespace oddsmith::sampling
