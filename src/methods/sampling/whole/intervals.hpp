#pragma once

#include <span>
#include <vector>

#include "methods/sampling/estimate.hpp"

/// For independent draws from 0 to `range`. Each end is wrong with a chance of at most `risk`,
/// whatever their distribution.
namespace oddsmith::sampling {

/// The better of Hoeffding's limits and of Bernstein's on the sample's own variance (Maurer and
/// Pontil, Empirical Bernstein bounds and sample variance penalization).
[[nodiscard]] Estimate mean_interval(std::span<const double> draws, double range, double risk);

/// For the mean of the largest `share` of the distribution. That is an integral over the chances of
/// exceeding each level, and those lie in a band around the sample's.
class TailInterval {
 public:
  TailInterval(std::uint64_t count, double share, double range, double risk);

  /// It reorders them.
  [[nodiscard]] Estimate of(std::vector<double>& draws) const;

 private:
  double share_;
  double range_;
  // By how many draws exceed a level: the limits of that chance, as parts of the share.
  std::vector<float> low_;
  std::vector<float> high_;
};

}  // namespace oddsmith::sampling
