// The parts of the choice of seeds from samples, against enumeration and closed forms.
#include <cmath>

#include "api/helpers.hpp"
#include "methods/sampling/sampler.hpp"
#include "methods/sampling/seeds/components.hpp"
#include "methods/sampling/seeds/exchange.hpp"
#include "methods/sampling/seeds/pool_search.hpp"
#include "methods/sampling/seeds/scorer.hpp"
#include "solve/auto/dense_core.hpp"

namespace oddsmith::sampling {
namespace {

using oddsmith::testing::seeds;

struct Means {
  Limits limits;
  Workers workers{1};
  Context context{limits, workers, unlimited};
};

struct SmallCover {
  Coverage coverage;
  Amounts amounts;
  double budget = 0;

  explicit SmallCover(std::uint64_t seed) {
    Random random(seed);
    const std::uint32_t columns = 2 + random.below(10);
    amounts.base = random.uniform();
    for (std::uint32_t column = 0; column < columns; ++column) {
      coverage.choices.push_back(column);
      coverage.costs.push_back(seed % 2 == 0 ? 1 : random.below(5) / 2.0);
      amounts.singles.push_back(seed % 3 == 0 ? 2 * random.uniform() - 1.5 : random.uniform());
    }
    for (std::uint32_t count = random.below(40); count > 0; --count) {
      Plan set;
      for (std::uint32_t column = 0; column < columns; ++column) {
        if (random.below(columns) < 3) set.push_back(column);
      }
      if (set.size() < 2) continue;
      const std::uint32_t same = coverage.add(set);
      amounts.weights.resize(coverage.size());
      amounts.weights[same] += random.uniform();
    }
    budget = seed % 7 == 0 ? unlimited : random.below(6);
  }

  [[nodiscard]] double value(const Plan& plan) const {
    double total = amounts.base;
    for (const std::uint32_t column : plan) total += amounts.singles[column];
    for (std::size_t set = 0; set < coverage.size(); ++set) {
      if (std::ranges::find_first_of(plan, coverage[set]) != plan.end())
        total += amounts.weights[set];
    }
    return Choices{coverage.costs}.cost(plan) <= budget ? total : -unlimited;
  }

  [[nodiscard]] double best() const {
    double most = -unlimited;
    for (std::uint32_t bits = 0; bits < 1U << coverage.costs.size(); ++bits) {
      Plan plan;
      for (const std::uint32_t column : coverage.choices) {
        if ((bits >> column & 1U) == 1) plan.push_back(column);
      }
      most = std::max(most, value(plan));
    }
    return most;
  }
};

TEST(SeedCover, TheLagrangianBoundHoldsAndIsOftenTight) {
  const Means means;
  std::uint64_t tight = 0;
  for (std::uint64_t seed = 0; seed < seeds(600); ++seed) {
    const SmallCover made(seed);
    Lagrangian bound(made.coverage, made.amounts, made.budget,
                     std::vector<float>(made.coverage.costs.size()));
    bound.lower(-unlimited, -1, 200, means.limits);
    ASSERT_GE(bound.bound(), made.best() - 1e-12) << "seed " << seed;
    tight += bound.bound() < made.best() + 1e-6 ? 1 : 0;
  }
  EXPECT_GT(tight, seeds(600) / 2);
}

TEST(SeedCover, BranchingEndsAtTheOptimum) {
  Means means;
  for (std::uint64_t seed = 0; seed < seeds(600); ++seed) {
    const SmallCover made(seed);
    const double best = made.best();
    Branching trees(made.coverage, made.amounts, made.budget,
                    std::vector<float>(made.coverage.costs.size()), best + 2);
    while (trees.lower(best - 1, means.context)) ASSERT_GE(trees.bound(), best) << "seed " << seed;
    ASSERT_GE(trees.bound(), best) << "seed " << seed;
    ASSERT_LE(trees.bound(), best + 1e-4 * (best + 2)) << "seed " << seed;
    ASSERT_NEAR(made.value(trees.plan()), best, 1e-4 * (best + 2)) << "seed " << seed;
  }
}

TEST(SeedCover, SwapsKeepTheBudgetAndImproveOnGreedy) {
  const Means means;
  std::uint64_t greedy_misses = 0;
  std::uint64_t misses = 0;
  for (std::uint64_t seed = 0; seed < std::max<std::uint64_t>(600, seeds(600)); ++seed) {
    const SmallCover made(seed);
    Exchange exchange(made.coverage, made.amounts, Strategy(made.coverage.costs.size(), 1),
                      made.budget, means.limits);
    exchange.fill();
    greedy_misses += exchange.value() < made.best() - 1e-9 ? 1 : 0;
    exchange.improve();
    ASSERT_NEAR(exchange.value(), made.value(exchange.plan()), 1e-9) << "seed " << seed;
    misses += exchange.value() < made.best() - 1e-9 ? 1 : 0;
  }
  EXPECT_LT(3 * misses, greedy_misses);
}

/// Each vertex is a target and a choice.
Selection seeding(Network network, std::uint32_t count, double adoption = 1) {
  Selection selection;
  selection.groups.push_back({{count}, {}});
  network.component.resize(count);
  for (Vertex vertex = 0; vertex < count; ++vertex) {
    network.add({vertex, Network::source, false}, 0, vertex, adoption);
    selection.groups[0].targets.push_back({vertex, 1});
  }
  selection.costs.assign(count, 1);
  selection.chooses_seeds = true;
  selection.network = std::make_shared<const Network>(std::move(network));
  return selection;
}

/// By a sum over all worlds.
double exact_value(const Selection& selection, const Plan& plan) {
  const Network& network = *selection.network;
  const Strategy made = selection.marks(plan);
  double total = 0;
  std::vector<std::size_t> existing;
  const std::function<void(std::size_t, double, std::vector<double>)> go =
      [&](std::size_t link, double mass, std::vector<double> unspent) {
        if (mass <= 0) return;
        if (link == network.links.size()) {
          std::vector<bool> fed(selection.vertices());
          fed.back() = true;
          for (Vertex round = 0; round < network.size(); ++round) {
            for (const std::size_t each : existing) {
              const auto [head, tail, two_way] = network.links[each];
              if (fed[network.place(tail)]) fed[head] = true;
              if (two_way && fed[head]) fed[tail] = true;
            }
          }
          for (const auto [vertex, weight] : selection.groups[0].targets)
            total += fed[vertex] ? mass * weight : 0;
          return;
        }
        const auto [head, tail, two_way] = network.links[link];
        const std::uint32_t choice = network.coins.decision(link);
        double chance = choice != no_decision && made[choice] == 1 ? network.coins.raised(link)
                                                                   : network.coins.chance(link);
        std::vector<double> spent = unspent;
        if (network.threshold && tail != Network::source) {
          const double left = std::exchange(unspent[head], unspent[head] - chance);
          chance = left > 0 ? chance / left : 0;
          spent[head] = 0;
        }
        go(link + 1, mass * (1 - chance), unspent);
        existing.push_back(link);
        go(link + 1, mass * chance, spent);
        existing.pop_back();
      };
  go(0, 1, std::vector<double>(network.size(), 1));
  return total;
}

TEST(SeedSets, ScoresAreTheExactValuesWithinAFifthOfAPercent) {
  Means means;
  for (std::uint64_t seed = 0; seed < seeds(48); ++seed) {
    Random random(seed);
    Network network;
    network.threshold = seed % 4 == 0;
    const double most = network.threshold ? 0.11 : std::array{1e-3, 0.25, 1.0}[seed % 3];
    for (int link = 0; link < 9; ++link) {
      const Vertex head = random.below(4);
      network.add({head, (head + 1 + random.below(4)) % 5, !network.threshold && link % 2 == 0},
                  seed / 4 % 2 == 0 ? 0.9 * most : most * random.uniform());
    }
    if (seed % 5 < 2) network.add({0, Network::source, false}, 0.1, 1, 0.5);
    Selection selection = seeding(network, 5, seed % 7 < 3 ? 0.6 : 1);
    for (Selection::Target& target : selection.groups[0].targets) target.weight = random.below(3);
    selection.groups[0].targets[2].weight = 1.5;
    const Plan plan{1, 2};
    const Estimate value = score_seeds(selection, ReverseSampler(selection, means.limits), plan,
                                       {0.002}, 1e-3, seed, means.context)
                               .gain;
    const double exact = exact_value(selection, plan);
    EXPECT_TRUE(value.low <= exact + 1e-12 && exact <= value.high + 1e-12)
        << "seed " << seed << ": " << value.low - exact << ", " << value.high - exact;
    EXPECT_LE(value.high - value.low, 0.004 * value.mean) << "seed " << seed;
  }
}

double rating(const SetPool& pool, const Amounts& amounts, const Plan& plan) {
  double total = amounts.base;
  for (const std::uint32_t choice : plan) total += amounts.singles[choice];
  pool.for_sets(Limits(), [&](std::span<const std::uint32_t> set, std::size_t depth) {
    if (std::ranges::find_first_of(set, plan) != set.end()) total += amounts.weights[depth];
  });
  return total;
}

// The bound is Markov's inequality on a quantity whose mean is at most 1, and here just 1.
TEST(SeedSets, TheirBoundHasNoRoomToSpareEvenIfSetsAreThinned) {
  Means means;
  Network network;
  for (Vertex vertex = 1; vertex < 12; ++vertex) network.add({vertex - 1, vertex, false}, 0.9);
  Selection selection = seeding(network, 12);
  selection.groups[0].targets.resize(1);
  const ReverseSampler sampler(selection, means.limits);
  const double exact = std::pow(0.9, 9);
  Thinning thinning;
  thinning.fill(2);
  thinning[0] = 0;
  thinning[1] = 1;
  constexpr int pools = 20'000;
  double mean = 0;
  double estimate = 0;
  for (int seed = 0; seed < pools; ++seed) {
    const SetPool pool(selection, sampler, {8, thinning, Strategy(12), 0.3, 1 - exact}, {}, seed,
                       means.context);
    const double shortfall = exact - rating(pool, pool.optimistic, {9});
    mean += std::exp(shortfall / pool.excess(std::exp(-1.0))) / pools;
    estimate += rating(pool, pool.estimate, {9}) / pools;
  }
  EXPECT_NEAR(mean, 1, 0.015);
  EXPECT_NEAR(estimate, exact, 0.008);
}

TEST(SeedSets, TheBoundOnAPoolCoversTheChoicesThatItsCoreLeavesOut) {
  Means means;
  for (std::uint64_t seed = 0; seed < seeds(12); ++seed) {
    constexpr std::uint32_t count = 260;
    Random random(seed);
    Network network;
    for (int link = 0; link < 500; ++link)
      network.add({random.below(count), random.below(count), true}, 0.3);
    Selection selection = seeding(network, count);
    for (double& cost : selection.costs) cost = seed % 2 == 0 ? 1 : 0.75 + random.below(3) / 4.0;
    Strategy is_closed(count);
    for (std::uint8_t& mark : is_closed) mark = seed % 3 == 0 && random.below(4) == 0 ? 1 : 0;
    PoolSearch search(selection, SetPool(selection, ReverseSampler(selection, means.limits),
                                         {120, {}, is_closed, 0.1, 0.5}, {}, seed, means.context));
    const SetPool& pool = search.pool();
    double best = 0;
    for (std::uint32_t first = 0; first < count; ++first) {
      for (std::uint32_t second = 0; second <= first; ++second) {
        const Plan plan = first == second ? Plan{first} : Plan{first, second};
        if (selection.cost(plan) <= 2) best = std::max(best, rating(pool, pool.optimistic, plan));
      }
    }
    search.start(2, {}, {}, 1e-6, means.context);
    EXPECT_NEAR(search.value(), rating(pool, pool.estimate, search.plan()), 1e-9);
    EXPECT_GE(search.bound(), best) << "seed " << seed;
    while (search.branch(0, means.context)) EXPECT_GE(search.bound(), best) << "seed " << seed;
    EXPECT_LE(search.bound(), best * (1 + 1e-4)) << "seed " << seed;
  }
}

/// A hub whose leaves make a giant component, and pairs apart from it.
struct Giant {
  static constexpr std::uint32_t leaves = 400;
  static constexpr std::uint32_t pairs = 30;
  static constexpr double spoke = 0.6;
  static constexpr double best = 1 + leaves * spoke + 1.8 + 1.78;

  static double pair_chance(std::uint32_t pair) { return 0.8 - 0.02 * pair; }

  static Network network() {
    Network made;
    for (Vertex leaf = 1; leaf <= leaves; ++leaf) made.add({leaf, 0, true}, spoke);
    for (std::uint32_t pair = 0; pair < pairs; ++pair)
      made.add({leaves + 1 + 2 * pair, leaves + 2 + 2 * pair, true}, pair_chance(pair));
    return made;
  }

  static double value(const Plan& plan) {
    const auto has = [&](Vertex vertex) { return std::ranges::count(plan, vertex) > 0; };
    const auto own = static_cast<double>(
        std::ranges::count_if(plan, [](Vertex vertex) { return vertex > 0 && vertex <= leaves; }));
    double total = own + (has(0) ? 1 : 1 - std::pow(1 - spoke, own)) * (1 + (leaves - own) * spoke);
    for (std::uint32_t pair = 0; pair < pairs; ++pair) {
      const bool first = has(leaves + 1 + 2 * pair);
      const bool second = has(leaves + 2 + 2 * pair);
      total += first && second ? 2 : first || second ? 1 + pair_chance(pair) : 0;
    }
    return total;
  }
};

TEST(SeedPromises, HoldOverAThousandSeedsWithAGiantComponent) {
  const Selection selection = seeding(Giant::network(), 1 + Giant::leaves + 2 * Giant::pairs);
  const std::uint64_t runs = std::max<std::uint64_t>(200, seeds(1000));
  std::uint64_t missed = 0;
  std::uint64_t beaten = 0;
  double worst = Giant::best;
  for (std::uint64_t seed = 0; seed < runs; ++seed) {
    const Limits limits;
    Sampler sampler(selection, {.confidence = 0.8}, seed, 1, limits);
    const Answer answer = sampler.best(3, {}, {.gap = seed % 4 == 0 ? 0.2 : 0.6});
    const double value = Giant::value(answer.plan);
    missed += value < answer.value.low || value > answer.value.high ? 1 : 0;
    beaten += answer.bound < Giant::best ? 1 : 0;
    worst = std::min(worst, value);
  }
  EXPECT_LE(missed, runs / 5);
  EXPECT_LE(beaten, runs / 10);
  EXPECT_GT(worst, 0.98 * Giant::best);
}

TEST(SeedWorlds, FindTheSeedsOutsideTheGiantComponent) {
  Means means;
  const Selection selection = seeding(Giant::network(), 1 + Giant::leaves + 2 * Giant::pairs);
  const std::optional<Components> worlds = Components::of(selection);
  ASSERT_TRUE(worlds);
  const Plan plan = worlds.value().improve({{0, 1, 2}}, {0}, 3, 20'000, 1, means.context);
  EXPECT_NEAR(Giant::value(plan), Giant::best, 1e-9);
  Network directed = Giant::network();
  directed.links[0].two_way = false;
  EXPECT_FALSE(Components::of(seeding(directed, selection.network->size())));
}

TEST(DenseCore, CountsDistinctNeighboursAmongTargets) {
  Network network;
  for (Vertex head = 0; head < 6; ++head) {
    for (Vertex tail = 0; tail < 6; ++tail) network.add({head, tail, false}, 0.5);
    network.add({head, 6 + head, true}, 0.5);
  }
  Selection selection = seeding(network, 12);
  EXPECT_TRUE(has_dense_core(selection, 4, Limits()));
  EXPECT_FALSE(has_dense_core(selection, 5, Limits()));
  selection.groups[0].targets[0].weight = 0;
  EXPECT_FALSE(has_dense_core(selection, 4, Limits()));
}

}  // namespace
}  // namespace oddsmith::sampling
