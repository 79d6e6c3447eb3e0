#include "methods/sampling/whole/intervals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "methods/sampling/confidence.hpp"

namespace oddsmith::sampling {
namespace {

/// Covers that of the sums over a world, as a share of the range.
constexpr double rounding_of_worlds = 2e-12;

}  // namespace

Estimate mean_interval(std::span<const double> draws, double range, double risk) {
  const auto count = static_cast<double>(draws.size());
  const double mean = std::accumulate(draws.begin(), draws.end(), 0.0) / count;
  double squares = 0;
  for (const double draw : draws) squares += (draw - mean) * (draw - mean);
  const double rarity = std::log(4 / risk);
  const double error = std::sqrt(2 * squares / (count - 1) * rarity / count) +
                       7 * range * rarity / (3 * (count - 1));
  const double share = std::clamp(mean / range, 0.0, 1.0);
  const double low = range * (1 - entropy_limit(1 - share, draws.size(), risk / 2));
  const double high = range * entropy_limit(share, draws.size(), risk / 2);
  const double rounding = rounding_of_worlds * range;
  return {mean, std::max(0.0, std::max(low, mean - error) - rounding),
          std::min(range, std::min(high, mean + error) + rounding), draws.size()};
}

// The limits are taken at ranks about half a standard deviation apart, which share the risk.
TailInterval::TailInterval(std::uint64_t count, double share, double range, double risk)
    : share_(share), range_(range) {
  const auto size = static_cast<double>(count);
  const double last = std::min(size, share * size + 8 * std::sqrt(share * size) + 40);
  std::vector<double> ranks{0};
  while (ranks.back() < last)
    ranks.push_back(
        std::min(std::ceil(last), ranks.back() + 1 + std::floor(std::sqrt(ranks.back()) / 2)));
  const double each = risk / static_cast<double>(ranks.size());
  float below = 0;
  for (const double rank : ranks) {
    const auto above =
        static_cast<float>(entropy_limit(rank / size, count, each) / share * (1 + 2e-7));
    high_.resize(static_cast<std::size_t>(rank) + 1, std::min(1.0F, above));
    low_.resize(high_.size(), below);
    const double least = (1 - entropy_limit(1 - rank / size, count, each)) / share * (1 - 2e-7);
    low_.back() = below = std::min(1.0F, static_cast<float>(least));
  }
}

Estimate TailInterval::of(std::vector<double>& draws) const {
  const std::size_t last = high_.size() - 1;
  const auto end = draws.begin() + static_cast<std::ptrdiff_t>(last);
  std::ranges::nth_element(draws, end, std::greater());
  std::sort(draws.begin(), end, std::greater());
  const double worst = share_ * static_cast<double>(draws.size());
  Estimate found{0, 0, 0, draws.size()};
  double above = range_;
  for (std::size_t rank = 0; rank <= last; ++rank) {
    const double level = rank < last ? draws[rank] : 0;
    const double step = std::exchange(above, level) - level;
    found.mean += step * std::min(1.0, static_cast<double>(rank) / worst);
    found.low += step * low_[rank];
    found.high += step * (rank < last ? high_[rank] : 1);
  }
  found.low = std::max(0.0, found.low - rounding_of_worlds * range_);
  found.high = std::min(range_, found.high + rounding_of_worlds * range_);
  return found;
}

}  // namespace oddsmith::sampling
