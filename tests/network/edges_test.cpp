// The bounds for raising edges against enumeration. Each is also held to be tight somewhere, so one
// that is slightly too eager fails.
#include <gtest/gtest.h>

#include "compile/network/network_circuit.hpp"
#include "methods/branching/relaxation.hpp"
#include "methods/sampling/edges/cut_search.hpp"
#include "methods/sampling/edges/scorer.hpp"
#include "methods/sampling/sampler.hpp"
#include "methods/sampling/simulation.hpp"
#include "network/small_grids.hpp"
#include "oracle/seeds.hpp"

namespace oddsmith::testing {
namespace {

constexpr double whole_tree = 1e-60;  // A quantum below every world's mass.
constexpr std::uint32_t plans = 1U << SmallGrid::choices;

/// A grid, ready to be explored.
struct Explored : SmallGrid {
  explicit Explored(Random& random, double failing = 1) : SmallGrid(random, failing) {}

  [[nodiscard]] sampling::Pool pool(const Plan& open, double quantum, std::uint64_t stream = 0) {
    return {selection, expedition, {open, quantum}, stream, context};
  }

  Limits limits;
  Workers workers{1};
  sampling::Context context{limits, workers, 1e9};
  sampling::Routes routes = sampling::Routes::of(selection, limits).value();
  sampling::Expedition expedition{routes, 1};
};

/// What a pool's credits and its cuts at a point allow a plan to gain.
double allowed(const sampling::Pool& pool, const std::vector<double>& point, std::uint32_t plan) {
  const auto is_made = [&](std::size_t item) { return plan >> pool.items[item].choice & 1U; };
  double total = 0;
  for (std::size_t item = 0; item < pool.items.size(); ++item)
    total += is_made(item) * pool.items[item].credit;
  sampling::Separator separator(pool);
  for (std::uint32_t block = 0; block < pool.blocks.size(); ++block) {
    double work = 0;
    const sampling::Cut cut = separator.cut(block, point, work, Limits());
    total += cut.constant;
    for (const auto [item, weight] : cut.terms) total += is_made(item) * weight;
  }
  return total;
}

std::vector<double> point_of(std::uint32_t plan) {
  std::vector<double> point;
  for (std::uint32_t choice = 0; choice < SmallGrid::choices; ++choice)
    point.push_back(plan >> choice & 1U);
  return point;
}

TEST(Cuts, BoundEveryPlanWhateverIsOpen) {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    Random random(seed);
    Explored grid(random);
    const sampling::Pool pool = grid.pool(SmallGrid::plan_of_bits(random.below(plans)), whole_tree);
    std::vector<double> point(pool.columns);
    for (double& share : point) share = random.below(3) == 0 ? 0 : random.uniform();
    for (std::uint32_t plan = 0; plan < plans; ++plan)
      ASSERT_GE(allowed(pool, point, plan), grid.gain(plan) - 1e-12) << "seed " << seed;
  }
}

TEST(Cuts, AreTightAtAPlanOfOpenChoices) {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    Random random(seed);
    Explored grid(random);
    const sampling::Pool pool = grid.pool(grid.selection.every_choice(), whole_tree);
    const std::uint32_t plan = random.below(plans);
    ASSERT_NEAR(allowed(pool, point_of(plan), plan), grid.gain(plan), 1e-12) << "seed " << seed;
  }
}

TEST(Pools, AreRightOnAverage) {
  constexpr int draws = 400;
  for (std::uint64_t seed = 0; seed < seeds(30); ++seed) {
    Random random(seed);
    Explored grid(random);
    const std::uint32_t plan = random.below(plans);
    const double quantum = std::array{3.0, 0.5, 0.05}[seed % 3];
    double total = 0;
    for (int draw = 0; draw < draws; ++draw)
      total += allowed(grid.pool(grid.selection.every_choice(), quantum, random.next()),
                       point_of(plan), plan);
    const double deviation = std::sqrt(quantum * std::abs(grid.gain(plan)) / draws);
    ASSERT_NEAR(total / draws, grid.gain(plan), 4 * deviation + 1e-12) << "seed " << seed;
  }
}

TEST(BranchAndCut, NeverPassesTheOptimumAndEndsOnIt) {
  int branched = 0;
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    Random random(seed);
    Explored grid(random, seed % 4 == 0 ? 1e-7 : 1);
    const bool all_open = seed % 3 != 0;
    const Plan open = SmallGrid::plan_of_bits(all_open ? plans - 1 : random.below(plans));
    sampling::CutSearch search(grid.pool(open, whole_tree), seed, grid.context);
    std::vector<double> shares;
    search.start(grid.budget, {}, shares, 1e-9, grid.context);
    const double rounding = 1e-13 * grid.losses[0];
    do {
      ASSERT_GE(search.bound(), grid.best_gain() - rounding) << "seed " << seed;
    } while (search.branch(1e-9, grid.context) && ++branched > 0);
    ASSERT_LE(grid.selection.cost(search.plan()), grid.budget);
    ASSERT_NEAR(search.value(), grid.gain(SmallGrid::bits_of(search.plan())), 10 * rounding);
    if (!all_open) continue;
    ASSERT_NEAR(search.bound(), search.value(), 1e-3 * search.value() + rounding)
        << "seed " << seed;
  }
  EXPECT_GT(branched, enough(50));
}

TEST(Scores, AreExactOnceNothingIsLeftToChance) {
  for (std::uint64_t seed = 0; seed < seeds(100); ++seed) {
    Random random(seed);
    Explored grid(random, seed % 2 == 0 ? 1e-9 : 1);
    const std::uint32_t plan = 1 + random.below(plans - 1);
    const sampling::Score score =
        sampling::score_plan(grid.selection, &grid.expedition, SmallGrid::plan_of_bits(plan), {},
                             0.05, seed, grid.context);
    EXPECT_NEAR(score.loss.mean, grid.losses[plan], 1e-12 * grid.losses[plan]) << "seed " << seed;
    EXPECT_NEAR(score.gain.high, grid.gain(plan), 1e-10 * grid.losses[0]) << "seed " << seed;
  }
}

TEST(Simulation, GivesTheSameWorldsOnAllVectorsAndTheRightMeans) {
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    Random random(seed);
    Explored grid(random);
    const std::uint32_t plan = random.below(plans);
    std::vector<double> values;
    for (const int bits : {0, 256, 512}) {
      grid.context.vector_bits = bits;
      sampling::Simulation worlds(grid.selection, SmallGrid::plan_of_bits(plan), true, seed,
                                  grid.context);
      for (const std::uint64_t count : {4, 100, 50'000}) worlds.run(count, grid.context);
      const double total = grid.selection.total_weight();
      const double error = 2 * total / std::sqrt(static_cast<double>(worlds.worlds()));
      ASSERT_NEAR(total - worlds.value(), grid.losses[plan], error) << "seed " << seed;
      ASSERT_NEAR(total - worlds.baseline(), grid.losses[0], error) << "seed " << seed;
      values.push_back(worlds.value());
    }
    ASSERT_EQ(std::ranges::count(values, values[0]), 3) << "seed " << seed;
  }
}

/// Counts how often the promises of sampled answers fail.
struct Promises {
  int runs = 0;
  int uncertain = 0;
  std::array<int, 4> broken{};

  void add(const sampling::Answer& answer, double baseline, double gain, double best_gain) {
    const double rounding = 1e-14 * (baseline + best_gain);
    const auto misses = [&](const sampling::Estimate& estimate, double truth) {
      return truth < estimate.low - rounding || truth > estimate.high + rounding;
    };
    ++runs;
    uncertain += answer.gain.high - answer.gain.low > 1e-3 * gain ? 1 : 0;
    broken[0] += misses(answer.gain, gain) ? 1 : 0;
    broken[1] += misses(answer.value, baseline + gain) ? 1 : 0;
    broken[2] += answer.gain_bound < best_gain - rounding ? 1 : 0;
    broken[3] += answer.bound < baseline + best_gain - rounding ? 1 : 0;
    EXPECT_GE(answer.certain_bound, baseline + best_gain - rounding);
  }

  void check(double risk) const {
    EXPECT_GT(uncertain, runs / 6);
    EXPECT_LE(std::max(broken[0], broken[1]), risk * runs);
    EXPECT_LE(std::max(broken[2], broken[3]), risk / 2 * runs);
  }
};

/// `polls` stops some runs early.
sampling::Answer sample(const Selection& selection, double budget, std::uint64_t seed,
                        double confidence, std::uint64_t polls) {
  const Limits limits({.polls = polls});
  const SamplingSettings settings{.confidence = confidence, .effort = 0.02};
  return sampling::Sampler(selection, settings, seed, 1, limits).best(budget, {});
}

TEST(SampledEdges, KeepTheirPromisesOnSmallGrids) {
  Promises promises;
  for (std::uint64_t seed = 0; seed < std::max<std::uint64_t>(300, seeds(1000)); ++seed) {
    Random random(seed);
    const SmallGrid grid(random, std::array{1.0, 1.0, 1e-2, 1e-5}[seed % 4]);
    const std::uint64_t polls = seed % 3 == 0 ? 1 + random.below(200) : ~0ULL;
    const sampling::Answer answer = sample(grid.selection, grid.budget, seed, 0.95, polls);
    ASSERT_LE(grid.selection.cost(answer.plan), grid.budget);
    promises.add(answer, grid.selection.total_weight() - grid.losses[0],
                 grid.gain(SmallGrid::bits_of(answer.plan)), grid.best_gain());
  }
  promises.check(0.05);
}

// One link feeds so many light targets that nothing is summed exactly. With one choice there is no
// slack in the linear program, so the bound has only its sampling error to hold by.
TEST(SampledEdges, KeepTheirPromisesWhereAllIsSampled) {
  constexpr Vertex leaves = 3000;
  Network network;
  network.component.resize(leaves + 2);
  network.add({1, 0, true}, 0.5, 0, 0.75);
  for (Vertex leaf = 2; leaf < leaves + 2; ++leaf) {
    network.add({leaf, 1, true}, 0.5);
    network.events.push_back(leaf);
  }
  network.groups = {{{0}, leaves}};
  const Model model = network_model("broom", network, 1, std::vector<double>(leaves, 1));
  const Selection selection = *as_selection(Problem(model), Limits());
  Promises promises;
  for (std::uint64_t seed = 0; seed < std::max<std::uint64_t>(200, seeds(1000)); ++seed) {
    const Limits limits;
    const SamplingSettings settings{.confidence = 0.8, .effort = 2e-4};
    const sampling::Answer answer =
        sampling::Sampler(selection, settings, seed, 1, limits).best(1, {});
    promises.add(answer, leaves / 4.0, answer.plan.empty() ? 0 : leaves / 8.0, leaves / 8.0);
  }
  promises.check(0.2);
}

TEST(FedEnds, BoundEveryCompletionAndAreTightOnALastLink) {
  int tight = 0;
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    Random random(seed);
    const SmallGrid grid(random);
    const Limits limits;
    const Problem problem(grid.model);
    const Network& network = *problem.network(limits);
    CompileSettings settings;
    settings.with_fed_ends = true;
    const Compiled compiled = compile_network(network, settings, limits);
    if (!branching::only_raises_links(compiled, problem.goal())) continue;
    Workers workers(1);
    const SearchSettings search;
    const SearchContext context{settings, search, limits, workers};
    const std::uint32_t made = random.below(plans) & random.below(plans);
    branching::Partial partial;
    for (const double bit : point_of(made)) partial.push_back(bit == 1 ? 1 : branching::open);
    const branching::Partial* const asked = &partial;
    branching::Assessment assessment;
    branching::fed_ends_relaxation(compiled, problem.goal(), context)
        ->assess({&asked, 1}, {&assessment, 1});
    const branching::Cap& cap = assessment.estimates[0].caps[0];
    for (std::uint32_t plan = made; plan < plans; plan = (plan + 1) | made) {
      double bound = cap.constant;
      for (const auto [choice, slope] : cap.slopes) bound += (plan >> choice & 1U) * slope;
      const double value = grid.selection.total_weight() - grid.losses[plan];
      ASSERT_GE(bound, value - 1e-12) << "seed " << seed;
      tight += bound < value + 1e-12 && grid.gain(plan) > grid.gain(made) + 1e-6 ? 1 : 0;
    }
  }
  EXPECT_GT(tight, enough(100));
}

}  // namespace
}  // namespace oddsmith::testing
