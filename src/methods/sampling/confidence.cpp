#include "methods/sampling/confidence.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith::sampling {
namespace {

/// The point of [low, 1] from which on `excluded` holds, from above.
template <class Excluded>
double first_excluded(double low, Excluded excluded) {
  double high = 1;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (excluded(middle) ? high : low) = middle;
  }
  return high;
}

double log_factorial(double count) {
  int sign = 0;
  return lgamma_r(count + 1, &sign);  // std::lgamma writes to a global.
}

/// P(at most `hits` of `draws`), for a chance of at least hits / draws, where the terms fall.
double lower_tail(double hits, double draws, double chance) {
  double term = std::exp(log_factorial(draws) - log_factorial(hits) - log_factorial(draws - hits) +
                         hits * std::log(chance) + (draws - hits) * std::log1p(-chance));
  double sum = term;
  while (hits > 0 && term > 1e-12 * sum) {
    term *= hits / (draws - hits + 1) * (1 - chance) / chance;
    sum += term;
    --hits;
  }
  return sum;
}

}  // namespace

double binomial_limit(double hits, std::uint64_t draws, double risk) {
  const auto count = static_cast<double>(draws);
  if (hits >= count) return 1;
  if (hits == count - 1) return 1 - risk / count;  // Here unequal chances are the worst case.
  return first_excluded(hits / count,
                        [&](double chance) { return lower_tail(hits, count, chance) <= risk; });
}

double entropy_limit(double mean, std::uint64_t draws, double risk) {
  if (mean >= 1) return 1;
  const auto part = [](double seen, double real) {
    return seen > 0 ? seen * std::log(seen / real) : 0;
  };
  return first_excluded(std::max(mean, 0.0), [&](double real) {
    return static_cast<double>(draws) * (part(mean, real) + part(1 - mean, 1 - real)) >=
           -std::log(risk);
  });
}

double poisson_limit(double sum, double risk) {
  const double rarity = -std::log(risk);
  const double range = 2 * rarity + std::sqrt(2 * sum * rarity);
  return sum + range * first_excluded(0, [&](double share) {
                 const double excess = share * range;
                 return excess - (sum > 0 ? sum * std::log1p(excess / sum) : 0) >= rarity;
               });
}

double poisson_floor(double sum, double risk) {
  const double rarity = -std::log(risk);
  return sum * (1 - first_excluded(0, [&](double share) {
                  return sum * (-share - std::log1p(-share)) >= rarity;
                }));
}

}  // namespace oddsmith::sampling
