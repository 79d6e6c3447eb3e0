#include "methods/clusters/cover.hpp"

namespace oddsmith::clusters {
namespace {

/// Makes the best swap that takes out one of `leaving`, if that beats `value`.
bool swap_one(Cover& cover, const Seeding& seeding, double capacity,
              std::span<const std::uint32_t> leaving, double value, Strategy& strategy) {
  std::vector<Strategy> rests(leaving.size(), strategy);
  for (std::size_t i = 0; i < leaving.size(); ++i) rests[i][leaving[i]] = 0;
  const std::vector<branching::Cap> caps = cover.caps_at(rests);
  double best = value * (1 + 1e-8);
  bool swapped = false;
  for (std::size_t i = 0; i < rests.size(); ++i) {
    const double room = capacity - seeding.cost(rests[i]);
    for (const auto [seed, gain] : caps[i].slopes) {
      if (seed == leaving[i] || seeding.seeds[seed].cost > room) continue;
      if (caps[i].constant + gain <= best) continue;
      best = caps[i].constant + gain;
      strategy = rests[i];
      strategy[seed] = 1;
      swapped = true;
    }
  }
  return swapped;
}

}  // namespace

double fill(Cover& cover, const Seeding& seeding, double capacity, Strategy& strategy,
            const Limits& limits) {
  for (;;) {
    limits.check();
    const branching::Cap cap = std::move(cover.caps_at({strategy})[0]);
    const double room = capacity - seeding.cost(strategy);
    Weighted best{0, 0};
    for (const auto [seed, gain] : cap.slopes) {
      const double cost = seeding.seeds[seed].cost;
      const double yield = gain / (cost + 1e-100);
      if (cost <= room && yield > best.weight) best = {seed, yield};
    }
    if (best.weight == 0) return cap.constant;
    strategy[best.index] = 1;
  }
}

double climb(Cover& cover, const Seeding& seeding, double capacity, Strategy& strategy,
             const Limits& limits) {
  double value = fill(cover, seeding, capacity, strategy, limits);
  // Rounding could let swaps go round in a circle, and the search needs only a good start.
  constexpr int most_rounds = 20;
  bool improved = true;
  for (int round = 0; improved && round < most_rounds; ++round) {
    improved = false;
    for (std::uint32_t next = 0; next < strategy.size();) {
      limits.check();
      std::vector<std::uint32_t> leaving;
      for (; next < strategy.size() && leaving.size() < cover.batch_size(); ++next) {
        if (strategy[next] == 1) leaving.push_back(next);
      }
      if (!swap_one(cover, seeding, capacity, leaving, value, strategy)) continue;
      value = fill(cover, seeding, capacity, strategy, limits);
      improved = true;
    }
  }
  return value;
}

}  // namespace oddsmith::clusters
