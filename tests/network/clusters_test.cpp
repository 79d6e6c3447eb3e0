// The cluster method's values, bounds and search, against enumeration.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "api/helpers.hpp"
#include "methods/clusters/seed_search.hpp"
#include "network/cases.hpp"
#include "support/refusal.hpp"

namespace oddsmith::testing {
namespace {

using clusters::Seeding;

Odds chance_odds(double chance) { return {chance, 1 - static_cast<Probability>(chance)}; }

Strategy seeds_in(std::uint32_t set, const Seeding& seeding) {
  Strategy strategy(seeding.seeds.size());
  for (std::size_t i = 0; i < strategy.size(); ++i) strategy[i] = set >> i & 1U;
  return strategy;
}

/// Goes through every way for the bonds to be open.
class BondWorlds {
 public:
  explicit BondWorlds(const Seeding& seeding) : seeding_(seeding) {
    chance_of_company_.assign(seeding.fed.size(),
                              std::vector<long double>(1U << seeding.fed.size()));
    for (std::uint32_t world = 0; world < 1U << seeding.network.links.size(); ++world) {
      long double chance = 1;
      std::vector<std::uint32_t> company(seeding.fed.size());
      for (Vertex vertex = 0; vertex < company.size(); ++vertex) company[vertex] = 1U << vertex;
      for (std::size_t i = 0; i < seeding.network.links.size(); ++i) {
        const auto [first, second, two_way] = seeding.network.links[i];
        const Odds open = seeding.network.coins[i].odds[0];
        const bool is_open = (world >> i & 1U) != 0;
        chance *= is_open ? open.on : open.off;
        const std::uint32_t both = is_open ? company[first] | company[second] : 0;
        for (std::uint32_t& others : company) others = (others & both) != 0 ? both : others;
      }
      for (Vertex vertex = 0; vertex < company.size(); ++vertex)
        chance_of_company_[vertex][company[vertex]] += chance;
    }
  }

  [[nodiscard]] double chance(Vertex vertex, const Strategy& strategy) const {
    std::vector<Odds> fed = seeding_.fed;
    for (std::size_t i = 0; i < strategy.size(); ++i) {
      if (strategy[i] == 1) fed[seeding_.seeds[i].vertex] = seeding_.seeds[i].fed;
    }
    long double sum = 0;
    for (std::uint32_t company = 0; company < 1U << fed.size(); ++company) {
      long double unfed = chance_of_company_[vertex][company];
      for (Vertex other = 0; other < fed.size() && unfed > 0; ++other) {
        if ((company >> other & 1U) == 0) continue;
        sum += unfed * fed[other].on;
        unfed *= fed[other].off;
      }
    }
    return static_cast<double>(sum);
  }

  [[nodiscard]] double value(const Strategy& strategy) const {
    double sum = 0;
    for (Vertex vertex = 0; vertex < chance_of_company_.size(); ++vertex)
      sum += seeding_.weights[vertex] * chance(vertex, strategy);
    return sum;
  }

  [[nodiscard]] double best(double capacity) const {
    double most = 0;
    for (std::uint32_t set = 0; set < 1U << seeding_.seeds.size(); ++set) {
      const Strategy strategy = seeds_in(set, seeding_);
      if (seeding_.cost(strategy) <= capacity) most = std::max(most, value(strategy));
    }
    return most;
  }

 private:
  const Seeding& seeding_;
  std::vector<std::vector<long double>> chance_of_company_;  // By vertex, and its component.
};

/// With parallel and certain bonds, lone and fed vertices, seeds that may fail, and unequal costs.
Seeding random_seeding(Random& random) {
  Seeding seeding;
  const std::uint32_t size = 4 + random.below(4);
  const double scale = random.below(2) == 0 ? 1 : 0.3;
  for (std::uint32_t bonds = 2 + random.below(9); bonds > 0; --bonds) {
    const Vertex first = random.below(size);
    const Vertex second = (first + 1 + random.below(size - 1)) % size;
    seeding.add_bond(first, second, chance_odds(std::min(1.0, 1.1 * scale * random.uniform())));
  }
  const Odds adoption = chance_odds(random.below(2) == 0 ? 1 : 0.7);
  const bool priced = random.below(2) == 0;
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    const Odds fed = chance_odds(random.below(6) == 0 ? (1 + random.below(4)) / 4.0 : 0);
    seeding.add_vertex(fed, random.below(3) == 0 ? 4e-9 * random.below(2) : 0.5 + random.uniform());
    if (random.below(8) == 0) continue;
    seeding.seeds.push_back(
        {vertex, seeding.fed[vertex] | adoption, priced ? random.below(9) / 4.0 : 1});
  }
  return seeding;
}

/// Its turns of one strategy differ in value by little more than the promised 1e-9.
Seeding ring_of_near_ties(Random& random) {
  Seeding seeding;
  const std::uint32_t size = 6 + random.below(2);
  const Odds open = chance_odds(0.2 + 0.5 * random.uniform());
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    seeding.add_bond(vertex, (vertex + 1) % size, open);
    seeding.add_vertex({}, 1 + 5e-8 * random.uniform());
    seeding.seeds.push_back({vertex, chance_odds(1), 1});
  }
  return seeding;
}

struct SeedingCase {
  explicit SeedingCase(std::uint64_t seed)
      : random(seed), seeding(seed % 3 == 0 ? ring_of_near_ties(random) : random_seeding(random)) {}

  /// From covers that leave out nearly all to those that leave out nothing.
  double any_least() { return random.below(4) == 0 ? 0 : std::pow(10.0, -4 * random.uniform()); }

  clusters::Cover cover(double least_in_polynomial, double least_in_cover) {
    const ClusterPolynomial polynomial = compiler.build(least_in_polynomial, 1'000'000, limits);
    return {seeding,
            unreached_weight(seeding.network, seeding.fed, seeding.weights, polynomial,
                             least_in_cover, limits),
            context};
  }

  /// Takes any first cover, and either never refines it or does so at every chance.
  clusters::Coarseness any_coarseness() {
    return {any_least(), 30, 1e300, random.below(2) == 0 ? 0 : 1e300};
  }

  Random random;
  Seeding seeding;
  BondWorlds worlds{seeding};
  double total_weight = std::reduce(seeding.weights.begin(), seeding.weights.end());
  double capacity = random.below(4);
  Limits limits;
  Workers workers{1};
  CompileSettings compile;
  SearchSettings settings;
  SearchContext context{compile, settings, limits, workers};
  ClusterCompiler compiler{seeding.network, random.next(), limits};
};

template <class Check>
void for_seedings(std::uint64_t count, Check check) {
  for (std::uint64_t seed = 0; seed < seeds(count) && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    SeedingCase made(seed);
    check(made);
  }
}

/// By set of seeds.
std::vector<branching::Cap> all_caps(clusters::Cover& cover, const Seeding& seeding) {
  std::vector<Strategy> strategies;
  for (std::uint32_t set = 0; set < 1U << seeding.seeds.size(); ++set)
    strategies.push_back(seeds_in(set, seeding));
  return cover.caps_at(strategies);
}

TEST(Clusters, EachVertexIsReachedAsInEnumeration) {
  for_seedings(400, [](SeedingCase& made) {
    if (made.random.below(4) == 0) {
      Network& network = made.seeding.network;
      network.coins = {};
      while (network.coins.size() < network.links.size())
        network.coins.push_back(1e-12 * made.random.uniform());
    }
    const BondWorlds worlds(made.seeding);
    const Strategy strategy =
        seeds_in(made.random.below(128) & made.random.below(128), made.seeding);
    const clusters::Reach reach = reach_of(made.seeding, strategy, 0, made.limits);
    EXPECT_NEAR(reach.value, worlds.value(strategy), 1e-14 * reach.value);
    for (Vertex vertex = 0; vertex < made.seeding.fed.size(); ++vertex) {
      const double chance = worlds.chance(vertex, strategy);
      EXPECT_NEAR(static_cast<double>(reach.odds.at(vertex).on), chance, 1e-14 * chance);
    }
  });
}

TEST(Clusters, ACoverThatLeavesNothingOutIsTheValue) {
  for_seedings(100, [](SeedingCase& made) {
    clusters::Cover cover = made.cover(0, 0);
    const std::vector<branching::Cap> caps = all_caps(cover, made.seeding);
    for (std::uint32_t set = 0; set < caps.size(); ++set) {
      EXPECT_NEAR(caps[set].constant, made.worlds.value(seeds_in(set, made.seeding)),
                  2e-15 * made.total_weight);
    }
  });
}

TEST(Clusters, AnyCoverIsAboveTheValueAndItsCapsAreAboveIt) {
  int loose = 0;
  for_seedings(200, [&](SeedingCase& made) {
    const double least = made.any_least();
    clusters::Cover cover = made.cover(least, made.any_least());
    const std::vector<branching::Cap> caps = all_caps(cover, made.seeding);
    const double rounding = 1e-14 * made.total_weight;
    loose += caps[0].constant > made.worlds.value(seeds_in(0, made.seeding)) + 0.01 ? 1 : 0;
    for (std::uint32_t set = 0; set < caps.size(); ++set) {
      ASSERT_GE(caps[set].constant + rounding, made.worlds.value(seeds_in(set, made.seeding)));
      const std::uint32_t more = set | made.random.below(caps.size());
      double cap = caps[set].constant;
      for (const auto [seed, gain] : caps[set].slopes) {
        ASSERT_NEAR(caps[set].constant + gain, caps[set | 1U << seed].constant, rounding);
        cap += (more >> seed & 1U) != 0 ? gain : 0;
      }
      ASSERT_GE(cap + rounding, caps[more].constant);
    }
  });
  EXPECT_GT(loose, enough(40));
}

/// Returns false if the method declines.
bool search_seeds(SeedingCase& made, clusters::SeedSearch& search, Incumbent& incumbent,
                  const Limits& limits) {
  try {
    search.begin(made.capacity, seeds_in(0, made.seeding), incumbent, limits);
  } catch (const Refusal&) {
    return false;
  }
  search.finish(made.capacity, incumbent, limits);
  return true;
}

TEST(Clusters, TheSearchFindsTheBestSeedsFromAnyCover) {
  int searched = 0;
  for_seedings(900, [&](SeedingCase& made) {
    clusters::SeedSearch search(made.seeding, made.compiler, made.context, made.any_coarseness());
    Incumbent incumbent(made.total_weight);
    if (!search_seeds(made, search, incumbent, made.limits)) return;
    ++searched;
    const double best = made.worlds.best(made.capacity);
    EXPECT_TRUE(incumbent.settled());
    EXPECT_LE(made.seeding.cost(search.best()), made.capacity);
    EXPECT_NEAR(made.worlds.value(search.best()), best, 1e-11 * best);
    EXPECT_NEAR(search.best_reach().value, made.worlds.value(search.best()), 1e-14 * best);
  });
  EXPECT_GT(searched, enough(700));
}

TEST(Clusters, AStoppedSearchHasATrueValueAndBound) {
  int stopped = 0;
  for_seedings(600, [&](SeedingCase& made) {
    clusters::SeedSearch search(made.seeding, made.compiler, made.context, made.any_coarseness());
    Incumbent incumbent(made.total_weight);
    try {
      search_seeds(made, search, incumbent, Limits({.polls = made.random.below(150)}));
    } catch (const LimitReached&) {
      if (!incumbent.best()) return;
      stopped += incumbent.bound() < made.total_weight ? 1 : 0;
      EXPECT_NEAR(incumbent.value(), made.worlds.value(search.best()), 1e-13);
      EXPECT_GE(incumbent.bound() * (1 + 1e-11), made.worlds.best(made.capacity));
    }
  });
  EXPECT_GT(stopped, enough(40));
}

TEST(Clusters, AValueThatRoundingCouldSwampIsDeclined) {
  SeedingCase made(0);
  made.seeding.add_vertex({}, 1e9);
  const ClusterCompiler compiler(made.seeding.network, 0, made.limits);
  clusters::SeedSearch search(made.seeding, compiler, made.context, {0, 30, 1e300, 0});
  Incumbent incumbent(2e9);
  EXPECT_THROW(search.begin(2, seeds_in(0, made.seeding), incumbent, made.limits), Refusal);
}

TEST(Clusters, SpreadUsesThemWhereNoCircuitIsTried) {
  Options options;
  options.threads = 1;
  options.time_limit = 600;
  options.settings = {{"sampling.max-width", "1"}, {"sampling.effort", "0.001"}};
  int used = 0;
  for (std::uint64_t seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    NetworkCase made = random_case(NetworkTask::spread, random);
    made.problem.curve = seed % 2 == 0;
    options.settings["sampling.fallback"] = seed % 3 == 0 ? "false" : "true";
    const NetworkResult result = spread(made.problem, options);
    if (result.method != "clusters") continue;
    ++used;
    const double best = made.best(made.budget);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective.value_or(-1), best, tolerance(best));
    EXPECT_NEAR(made.values[bits_of(result.plan)], best, tolerance(best));
    EXPECT_TRUE(made.allows(bits_of(result.plan), made.budget));
    for (const CurvePoint& point : result.curve) {
      if (point.best.sampled) continue;
      EXPECT_NEAR(point.best.value, made.best(point.budget), tolerance(best)) << point.budget;
    }
    const std::uint32_t plan = random.below(made.values.size());
    made.problem.force = made.problem.forbid = {};
    made.problem.curve = false;
    made.problem.strategy = made.names(plan);
    EXPECT_NEAR(spread(made.problem, options).objective.value_or(-1), made.values[plan], 1e-12);
  }
  EXPECT_GT(used, enough(40));
}

TEST(Clusters, TheyAgreeWithTheCircuitOnNetworksTooLargeToEnumerate) {
  for (std::uint64_t seed = 0; seed < seeds(10); ++seed) {
    Random random(seed);
    Graph graph;
    graph.directed = false;
    for (std::uint32_t node = 0; node < 20; ++node) {
      graph.nodes.push_back(std::to_string(node));
      if (node == 0) continue;
      for (int i = 0; i < 3; ++i) graph.edges.emplace_back(node, random.below(node));
    }
    NetworkProblem problem;
    problem.input.network = graph;
    problem.probability = std::to_string(0.05 + 0.3 * random.uniform());
    problem.adoption = seed % 2 == 0 ? 1 : 0.6;
    problem.budget = 1 + random.below(4);
    Options options;
    const double best = spread(problem, with_method("sources")).objective.value_or(-1);
    NetworkResult result;
    for (int width = 1; width < 9 && result.method != "clusters"; ++width) {
      options.settings = {{"sampling.max-width", std::to_string(width)},
                          {"sampling.fallback", "false"}};
      result = spread(problem, options);
    }
    EXPECT_EQ(result.method, "clusters") << "seed " << seed;
    EXPECT_EQ(result.status, Status::optimal) << "seed " << seed;
    EXPECT_NEAR(result.objective.value_or(-1), best, tolerance(best)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace oddsmith::testing
