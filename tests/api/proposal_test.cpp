#include "methods/inference/proposal.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "methods/inference/estimates.hpp"

namespace oddsmith::inference {
namespace {

using World = std::vector<std::uint32_t>;

/// A dense network with zeros, whose last units are barren, and its worlds' chances by enumeration.
struct DenseNetwork {
  explicit DenseNetwork(std::uint64_t seed) : random(seed) {
    constexpr std::uint32_t core = 5;
    for (std::uint32_t unit = 0; unit < core + 2; ++unit) {
      network.units.push_back({random.uniform() < 0.3 ? 3U : 2U});
      network.events.push_back({unit, {1}});
      for (std::uint32_t other = 0; other < unit && unit < core; ++other) add({other, unit}, false);
      if (unit >= core) add({unit, unit - 1, unit - 4}, true);
    }
    add({4, 0, 2}, false);
    World world;
    enumerate(world);
    for (auto& each : chances) each.second /= total;
  }

  void add(const Scope& scope, bool is_distribution) {
    std::size_t size = 1;
    for (const std::uint32_t unit : scope) size *= network.units[unit].values;
    std::vector<Probability> entries(size);
    const std::size_t values = network.units[scope[0]].values;
    for (std::size_t row = 0; row < size; row += values) {
      Probability sum = 0;
      for (std::size_t i = row; i < row + values; ++i) {
        entries[i] = i > row && random.uniform() < 0.08 ? 0 : 0.1 + random.uniform();
        sum += entries[i];
      }
      for (std::size_t i = row; i < row + values && is_distribution; ++i) entries[i] /= sum;
    }
    network.tables.push_back({scope, entries});
  }

  void enumerate(World& world) {
    if (world.size() < network.units.size()) {
      for (std::uint32_t value = 0; value < network.units[world.size()].values; ++value) {
        world.push_back(value);
        enumerate(world);
        world.pop_back();
      }
      return;
    }
    double weight = 1;
    for (const BeliefNetwork::Table& table : network.tables) {
      std::size_t at = 0;
      for (std::size_t step = 1; const std::uint32_t unit : table.scope) {
        at += step * world[unit];
        step *= network.units[unit].values;
      }
      weight *= static_cast<double>(table.entries[at]);
    }
    total += chances[world] = weight;
  }

  Random random;
  BeliefNetwork network;
  std::map<World, double> chances;
  double total = 0;
};

TEST(Proposal, KeptWorldsPassAChiSquaredTest) {
  constexpr int count = 10'000;
  const Limits limits;
  double statistic = 0;
  double freedom = 0;
  int rejected = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    DenseNetwork given(seed);
    Proposal proposal(given.network, seed % 2 == 0 ? 1 : 3e4, seed, limits);
    std::map<World, double> seen;
    for (int kept = 0; kept < count;) {
      const double logarithm = proposal.draw();
      ASSERT_LE(logarithm, 1e-12);
      const bool is_kept = given.random.uniform() < std::exp(logarithm);
      ++(is_kept ? kept : rejected);
      if (is_kept) ++seen[World(proposal.world().begin(), proposal.world().end())];
    }
    for (const auto& [world, chance] : given.chances) {
      EXPECT_TRUE(chance > 0 || seen[world] == 0);
      if (count * chance < 5) continue;
      statistic += std::pow(seen[world] - count * chance, 2) / (count * chance);
      freedom += 1 - chance;
    }
  }
  EXPECT_GT(rejected, count) << "no bucket was split";
  EXPECT_LT(std::abs(statistic - freedom), 4 * std::sqrt(2 * freedom));
}

TEST(Proposal, IntervalsHoldAsOftenAsTheyClaim) {
  constexpr double risk = 0.4;
  const Limits limits;
  double ends = 0;
  double misses = 0;
  double widths = 0;
  double errors = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const DenseNetwork given(seed);
    const double work = seed % 2 == 0 ? 1e5 : 2e6;  // Only the first splits buckets.
    const std::vector<Estimate> found = weigh_proposals(given.network, work, risk, seed, limits);
    for (std::size_t event = 0; event < found.size(); ++event, ends += 2) {
      double exact = 0;
      for (const auto& [world, chance] : given.chances) exact += world[event] == 1 ? chance : 0;
      misses += exact < found[event].low || exact > found[event].high + 1e-12 ? 1 : 0;
      widths += found[event].high - found[event].low;
      errors += std::abs(found[event].mean - exact);
    }
  }
  EXPECT_GT(ends, 4000);
  EXPECT_LE(misses, risk * ends / 12);  // Seldom does more than one of the stakes matter.
  EXPECT_LT(widths, 0.25 * ends / 2);
  EXPECT_LT(errors, 0.03 * ends / 2);
}

}  // namespace
}  // namespace oddsmith::inference
