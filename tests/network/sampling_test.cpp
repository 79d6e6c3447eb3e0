// Sampled answers against enumeration. A promise may fail now and then, so failures are counted.
#include <algorithm>

#include "api/helpers.hpp"
#include "methods/sampling/confidence.hpp"
#include "network/cases.hpp"
#include "oracle/graphs.hpp"

namespace oddsmith::testing {
namespace {

Options sampling_options(std::uint64_t seed, const char* effort = "0.02") {
  Options options = with_method("sampling");
  options.seed = seed;
  options.threads = 1;
  options.settings["sampling.effort"] = effort;
  return options;
}

struct Record {
  double runs = 0;
  double missed = 0;  // Intervals that do not hold the plan's value.
  double beaten = 0;  // Bounds that a plan beats.
  double reached = 0;
  double possible = 0;

  void add(const std::optional<Sampled>& sampled, double value, double bound, double best) {
    const Sampled interval = sampled.value_or(Sampled{0, -1, -1});
    ++runs;
    missed += value < interval.low - 1e-7 || value > interval.high + 1e-7 ? 1 : 0;
    beaten += best > bound + 1e-7 ? 1 : 0;
    reached += value;
    possible += best;
  }

  void check() const {
    EXPECT_GT(runs, enough(50));
    EXPECT_LE(missed, 0.05 * runs);
    EXPECT_LE(beaten, 0.05 * runs);
    EXPECT_GE(reached, 0.97 * possible);
  }
};

class SampledProblem : public ::testing::TestWithParam<int> {};

TEST_P(SampledProblem, IntervalsAndBoundsHoldAndPlansAreGood) {
  Record record;
  // Fewer seeds could not tell a rate of failure.
  for (std::uint64_t seed = 0; seed < std::max<std::uint64_t>(220, seeds(220)); ++seed) {
    Random random(seed);
    const NetworkCase made = random_case(static_cast<NetworkTask>(GetParam()), random);
    if (made.best(made.budget) < 0) continue;
    const NetworkResult result = run_network(made.task, made.problem, sampling_options(seed));
    ASSERT_EQ(result.status, Status::feasible) << "seed " << seed;
    ASSERT_TRUE(made.allows(bits_of(result.plan), made.budget)) << "seed " << seed;
    record.add(result.sampled, made.values[bits_of(result.plan)], result.bound.value_or(-1),
               made.best(made.budget));
  }
  record.check();
}

TEST_P(SampledProblem, TheCheapestPlanReachesItsValueAndItsBoundHolds) {
  double found = 0;
  double wrong = 0;
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    Random random(seed);
    NetworkCase made = random_case(static_cast<NetworkTask>(GetParam()), random);
    const double value = random.uniform() * made.values.back();
    made.problem.budget.reset();
    made.problem.at_least = value;
    const NetworkResult result = run_network(made.task, made.problem, sampling_options(seed));
    const double least = made.cheapest(value);
    wrong += result.status == Status::infeasible && least >= 0 ? 1 : 0;
    if (result.status != Status::feasible) continue;
    ++found;
    wrong += made.values[bits_of(result.plan)] < value || result.bound > least + 1e-9 ? 1 : 0;
  }
  EXPECT_GT(found, 0.6 * static_cast<double>(seeds(60)));
  EXPECT_LE(wrong, 0.05 * found);
}

TEST_P(SampledProblem, TheCurveNeverFallsAndItsBoundsHold) {
  double wrong = 0;
  for (std::uint64_t seed = 0; seed < seeds(100); ++seed) {
    Random random(seed);
    NetworkCase made = random_case(static_cast<NetworkTask>(GetParam()), random);
    made.problem.curve = true;
    if (seed % 2 == 0) made.problem.budget = 100;  // It does not bind, but those below it do.
    const NetworkResult result = run_network(made.task, made.problem, sampling_options(seed));
    double last = 0;
    for (const CurvePoint& point : result.curve) {
      ASSERT_GE(point.best.value, std::exchange(last, point.best.value)) << "seed " << seed;
      wrong += point.bound < made.best(point.budget) - 1e-7 ? 1 : 0;
    }
  }
  EXPECT_LE(wrong, 0.05 * static_cast<double>(seeds(100)));
}

TEST_P(SampledProblem, OneSeedGivesOneAnswerOnAnyNumberOfThreads) {
  for (std::uint64_t seed = 0; seed < seeds(10); ++seed) {
    Random random(seed);
    const NetworkCase made = random_case(static_cast<NetworkTask>(GetParam()), random);
    Options options = sampling_options(seed, "0.1");
    const NetworkResult alone = run_network(made.task, made.problem, options);
    options.threads = 0;
    const NetworkResult shared = run_network(made.task, made.problem, options);
    EXPECT_EQ(alone.strategy, shared.strategy);
    EXPECT_EQ(alone.objective, shared.objective);
    EXPECT_EQ(alone.bound, shared.bound);
    EXPECT_TRUE(std::ranges::equal(alone.queries, shared.queries, {}, &QueryResult::probability,
                                   &QueryResult::probability));
  }
}

INSTANTIATE_TEST_SUITE_P(SpreadReinforceSparsify, SampledProblem, ::testing::Range(0, 3));

TEST(SampledProgram, IntervalsAndBoundsHold) {
  Record record;
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    Random random(seed);
    const oracle::Graph graph = oracle::random_graph(random, {.choose_sources = seed % 2 == 0});
    if (!oracle::is_one_network(graph) || std::ranges::min(graph.weights) < 0) continue;
    const std::vector<double> values = oracle::strategy_values(graph);
    double best = 0;
    for (std::uint32_t plan = 0; plan < values.size(); ++plan) {
      if (oracle::affordable(graph, plan)) best = std::max(best, values[plan]);
    }
    const std::string text = oracle::spell(graph, random);
    SCOPED_TRACE(text);
    const Result result = solve(program(text), sampling_options(seed));
    const std::uint32_t plan = oracle::strategy_bits(result.strategy);
    ASSERT_TRUE(oracle::affordable(graph, plan));
    record.add(result.sampled, values[plan], result.bound.value_or(-1), best);
  }
  record.check();
}

TEST(Confidence, ChernoffsLimitsLeaveExactlyTheirRisk) {
  for (const double sum : {0.0, 1.0, 7.5, 400.0, 1e7}) {
    const auto exponent = [&](double mean) {
      return mean - sum + (sum > 0 ? sum * std::log(sum / mean) : 0);
    };
    EXPECT_GT(sampling::poisson_limit(sum, 0.01), sum);
    EXPECT_NEAR(exponent(sampling::poisson_limit(sum, 0.01)), std::log(100), 1e-7);
    if (sum == 0) continue;
    EXPECT_LT(sampling::poisson_floor(sum, 0.01), sum);
    EXPECT_NEAR(exponent(sampling::poisson_floor(sum, 0.01)), std::log(100), 1e-7);
  }
}

TEST(Confidence, TheBinomialLimitIsThatOfTheTables) {
  EXPECT_NEAR(sampling::binomial_limit(0, 10, 0.025), 0.3085, 1e-4);
  EXPECT_NEAR(sampling::binomial_limit(5, 10, 0.025), 0.8129, 1e-4);
  EXPECT_NEAR(sampling::binomial_limit(500'000, 1'000'000, 0.025), 0.5 + 1.96 * 0.0005, 1e-6);
  EXPECT_NEAR(sampling::entropy_limit(0, 10, 0.025), 0.3085, 1e-4);
  EXPECT_GT(sampling::entropy_limit(0.5, 10, 0.025), 0.8129);
}

}  // namespace
}  // namespace oddsmith::testing
