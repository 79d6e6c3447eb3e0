#include "api/policy.hpp"
#include "solve/policy.hpp"

#include <fmt/core.h>

#include "api/helpers.hpp"
#include "oracle/policies.hpp"
#include "support/random.hpp"

namespace oddsmith::testing {
namespace {

using namespace oracle;
using Domains = std::vector<Values>;

const std::vector<std::string> all_methods{"auto", "gcc", "scenario"};

Source example(const std::string& name) {
  return read_source(ODDSMITH_SOURCE_DIR "/examples/" + name);
}

Options counting(const std::string& method) {
  Options options = with_method(method);
  options.all = true;
  return options;
}

/// Fronts of one entry make induction branch and widen even on small problems.
Options narrow() {
  Options options = with_method("induction");
  options.settings["policy.first-width"] = "1";
  return options;
}

void expect_honest(const StagedProblem& problem, const PolicyResult& result) {
  const Verdict verdict = judge(problem, result.policy);
  EXPECT_TRUE(verdict.satisfies);
  ASSERT_EQ(result.chances.size(), verdict.chances.size());
  for (std::size_t i = 0; i < verdict.chances.size(); ++i)
    EXPECT_NEAR(result.chances[i].value, verdict.chances[i], 1e-12);
  EXPECT_NEAR(result.objective.value_or(0), verdict.objective, 1e-9);
}

TEST(Policy, EveryMethodAgreesWithEnumeration) {
  std::uint64_t contested = 0;
  for (std::uint64_t seed = 0; seed < seeds(600); ++seed) {
    const StagedProblem problem = random_staged_problem(seed, 3000);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, problem.text()));
    const Census census = enumerate_policies(problem);
    contested += census.count > 0 && !problem.chances.empty() ? 1 : 0;
    for (const Options& options :
         {with_method("auto"), with_method("gcc"), with_method("scenario"), narrow(),
          counting("auto"), counting("gcc"), counting("scenario")}) {
      SCOPED_TRACE(options.method);
      const PolicyResult result = solve_policy(program(problem.text()), options);
      ASSERT_EQ(result.status, census.count == 0   ? Status::infeasible
                               : problem.objective ? Status::optimal
                                                   : Status::feasible);
      if (options.all) {
        ASSERT_EQ(result.count, std::to_string(census.count));
      }
      if (census.count == 0) continue;
      ASSERT_NEAR(result.objective.value_or(0), census.optimum.value_or(NAN), 1e-9);
      expect_honest(problem, result);
    }
  }
  EXPECT_GT(contested, seeds(600) / 5);
}

/// Stock under three service levels that pull against the cost and against each other.
std::string random_plan(std::uint64_t seed) {
  Random random(seed);
  std::string text;
  std::string stock = "0";
  std::string cost = "0";
  for (int t = 1; t <= 3; ++t) {
    const double low = 0.1 + 0.01 * random.below(40);
    const std::uint32_t least = random.below(3);
    text +=
        fmt::format("decide(x{0}, {0}, range(0, 3)). observe(d{0}, {0}, [{1}:{2}, {3}:1-{2}]).\n",
                    t, least, low, least + 1 + random.below(2));
    stock += fmt::format(" + x{0} - d{0}", t);
    cost += fmt::format(" + {}*x{} + abs({})", 1 + 0.5 * random.below(5), t, stock);
    text += fmt::format("chance({} {} 0, {}).\n", stock,
                        random.below(4) == 0 ? "=:=" : ">=", 0.2 + 0.05 * random.below(14));
  }
  return text + "minimize(expected(" + cost + ")).\n";
}

TEST(Policy, InductionAgreesWithGecodeWhereConstraintsBind) {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    const Source model = program(random_plan(seed));
    SCOPED_TRACE(model.text);
    const PolicyResult expected = solve_policy(model, counting("scenario"));
    for (const Options& options : {narrow(), with_method("gcc"), counting("auto")}) {
      const PolicyResult result = solve_policy(model, options);
      ASSERT_EQ(result.status, expected.status);
      ASSERT_NEAR(result.objective.value_or(0), expected.objective.value_or(0), 1e-9);
      ASSERT_EQ(result.count, options.all ? expected.count : std::nullopt);
    }
  }
}

TEST(Policy, InductionAgreesWithGecodeOnKnapsacks) {
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    Random random(seed);
    std::string text;
    for (int i = 0; i < 6; ++i) {
      const int stage = i < 4 + static_cast<int>(seed % 3) ? 1 : 2;
      const int sign = random.below(4) == 0 ? -1 : 1;
      text +=
          fmt::format("item({}, {}, {}, {}, [{}:0.3, {}:0.7]).\n", i, stage,
                      sign * (1.0 + random.below(9)), sign, random.below(4), 4 + random.below(6));
    }
    text +=
        "decide(x(I), T, [0, 1]) :- item(I, T, _, _, _).\n"
        "observe(w(I), T, W) :- item(I, _, _, _, W), (I = 0, T = 1 ; I > 0, T = 2).\n"
        "chance(sum(L) =< 14, 0.7) :- findall(S*w(I)*x(I), item(I, _, _, S, _), L).\n"
        "maximize(sum(L)) :- findall(V*x(I), item(I, _, V, _, _), L).\n";
    SCOPED_TRACE(text);
    const PolicyResult expected = solve_policy(program(text), counting("gcc"));
    const PolicyResult result = solve_policy(program(text), counting("auto"));
    ASSERT_EQ(result.count, expected.count);
    ASSERT_NEAR(result.objective.value_or(0), expected.objective.value_or(NAN), 1e-9);
  }
}

TEST(Policy, AStoppedSearchIsSound) {
  std::uint64_t stopped_with_policy = 0;
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    const Source model = program(random_plan(seed));
    const std::optional<double> optimum = solve_policy(model).objective;
    if (!optimum) continue;
    for (const Options& options : {narrow(), with_method("gcc"), with_method("scenario")}) {
      for (std::uint64_t polls = 40; polls < 400; polls += 23) {
        SCOPED_TRACE(fmt::format("{} polls of {}:\n{}", polls, options.method, model.text));
        const PolicyResult result = solve_policy(model, Job(options, polls));
        ASSERT_NE(result.status, Status::infeasible);
        ASSERT_LE(result.bound.value_or(NAN), *optimum + 1e-9);
        ASSERT_GE(result.objective.value_or(INFINITY), *optimum - 1e-9);
        ASSERT_EQ(result.status == Status::optimal, result.stopped.empty());
        stopped_with_policy += result.status == Status::feasible ? 1 : 0;
      }
    }
  }
  EXPECT_GT(stopped_with_policy, enough(20));
}

TEST(Policy, ExampleOneHasSixteenPolicies) {
  Source pinned = example("two-stage.pl");
  pinned.text += "require(x1 =:= 3). require(x2 =:= if(s1 =:= 5, 4, 6)).";
  for (const std::string& method : all_methods) {
    EXPECT_EQ(solve_policy(example("two-stage.pl"), counting(method)).count, "16");
    const PolicyResult result = solve_policy(pinned, counting(method));
    ASSERT_EQ(result.count, "1");
    EXPECT_EQ(result.chances[0].value, 0.75);
    EXPECT_EQ(result.chances[1].value, 0.5);
  }
}

TEST(Policy, PrunesAsTableTwoSays) {
  const Source model = example("two-stage.pl");  // Its slots: x1, x2 after s1 = 4, x2 after s1 = 5.
  EXPECT_EQ(propagate_policy(model, with_method("gcc")).values,
            (Domains{{3, 4}, {4, 5, 6}, {3, 4, 5, 6}}));
  EXPECT_EQ(propagate_policy(model, with_method("scenario")).values,
            (Domains{{1, 2, 3, 4}, {3, 4, 5, 6}, {3, 4, 5, 6}}));
}

TEST(Policy, PrunesAsWeaklyAsTableThreeSays) {
  for (const double threshold : {0.75, 1.0}) {
    Source model =
        program(fmt::format("decide(x1, 1, [1, 2]). observe(s1, 1, [0:0.5, 1:0.5]).\n"
                            "decide(x2, 2, [1, 2]). observe(s2, 2, [0:0.5, 1:0.5]).\n"
                            "chance(table([s2, x1, x2], [[0,1,1], [0,2,1], [0,2,2], [1,1,2], "
                            "[1,2,1], [1,2,2]]), {}).\n",
                            threshold));
    EXPECT_EQ(propagate_policy(model, with_method("gcc")).values,
              (Domains{{1, 2}, {1, 2}, {1, 2}}));
    model.text += "require(x1 =:= 1).";
    EXPECT_EQ(solve_policy(model, with_method("gcc")).status, Status::infeasible);
  }
}

TEST(Policy, RunsToAFixedPointAsTableOneAsks) {
  const Source model = program(
      "decide(x1, 1, [1, 2]). observe(s1, 1, [0:0.5, 1:0.5]).\n"
      "decide(x2, 2, [1, 2, 3]). observe(s2, 2, [0:0.5, 1:0.5]).\n"
      "chance(table([s1, s2, x1, x2], [[0,0,1,2], [0,1,2,1], [1,0,1,3], [1,1,1,3]]), 0.75).\n");
  EXPECT_EQ(propagate_policy(model, with_method("gcc")).values, (Domains{{1}, {2}, {3}}));
}

TEST(Policy, AScenarioThatCannotBeSparedPrunesBeforeTheSearch) {
  const Source model =
      program("decide(x, 1, range(1, 3)). observe(s, 1, [2:0.9, 3:0.1]). chance(x >= s, 0.8).");
  EXPECT_EQ(propagate_policy(model, with_method("scenario")).values, (Domains{{2, 3}}));
}

TEST(Policy, UsesThePropagatorOfTheInnerConstraint) {
  // Only a global all-different sees that a and b use up 1 and 2.
  const Source model = program(
      "decide(a, 1, [1, 2]). decide(b, 1, [1, 2]). decide(c, 1, range(1, 5)).\n"
      "observe(s, 1, [3:0.6, 4:0.2, 5:0.2]). chance(all_different([a, b, c, s]), 0.8).\n");
  EXPECT_EQ(propagate_policy(model, with_method("gcc")).values[2], (Values{4, 5}));
  EXPECT_EQ(propagate_policy(model, with_method("scenario")).values[2], (Values{1, 2, 4, 5}));
}

TEST(Policy, AThresholdThatIsMetExactlyCounts) {
  const auto count = [](const std::string& method, const std::string& masses,
                        const std::string& threshold) {
    const std::string text = fmt::format(
        "decide(x, 1, range(1, 3)). observe(s, 1, {}). chance(x >= s, {}).", masses, threshold);
    return solve_policy(program(text), counting(method)).count;
  };
  for (const std::string& method : all_methods) {
    EXPECT_EQ(count(method, "[1:1/3, 2:1/3, 3:1/3]", "1"), "1");
    EXPECT_EQ(count(method, "[1:0.3333333333, 2:0.3333333333, 3:0.3333333333]", "2/3"), "2");
    EXPECT_EQ(count(method, "[1:1/3, 2:1/3, 3:1/3]", "0.6666666667"), "1");
    EXPECT_EQ(count(method, "[1:0.7, 2:0.1, 3:0.2]", "0.8"), "2");
    EXPECT_EQ(count(method, "[1:0.7, 2:0.1, 3:0.2]", "0.800000002"), "1");
    EXPECT_EQ(count(method, "[1:0.5, 2:0.4999999999, 3:1e-10]", "1"), "1");
    EXPECT_EQ(count(method, "[1:0.5, 2:0.4999999999, 3:1e-10]", "0.9999999999"), "2");
  }
}

TEST(Policy, CountsPastSixtyFourBits) {
  const Source model = program(
      "observe(s(I), 1, [0:0.5, 1:0.5]) :- between(1, 7, I). decide(x, 2, [0, 1]). chance(x =:= 1, "
      "1/128).");
  EXPECT_EQ(solve_policy(model, counting("auto")).count,
            "340282366920938463463374607431768211455");  // 2^128 - 1
}

TEST(Policy, AutoTurnsToPropagationWhereStatesAreTooMany) {
  Options options;
  options.settings["policy.max-arcs"] = "10";
  const PolicyResult result = solve_policy(example("knapsack.pl"), options);
  EXPECT_EQ(result.method, "gcc");
  EXPECT_NEAR(result.objective.value_or(0),
              solve_policy(example("knapsack.pl")).objective.value_or(1), 1e-9);
}

TEST(Policy, ReadsLongSumsThatRulesBuild) {
  const Source model = program(
      "decide(x, 1, [0, 1]). total(0, 0). total(N, x + Rest) :- N > 0, M is N - 1, total(M, "
      "Rest).\n"
      "require(T >= 1) :- total(20000, T). maximize(T / 4 - 0.5) :- total(20000, T).");
  EXPECT_EQ(solve_policy(model).objective, 4999.5);
}

TEST(Policy, ADeclaredNameIsNeverAConstant) {
  const Source model =
      program("decide(e, 1, [1, 2]). decide(x, 1, [1, 5]). maximize(2*e*x + (1/4)*x).");
  EXPECT_EQ(solve_policy(model).objective, 21.25);
}

TEST(Policy, NamesTheLineAndCauseOfAMistake) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"observe(s, 1, [1:0.5, 2:0.4]).", "sum to 0.9"},
      {"observe(s, 1, [1:1.5, 2: -0.5]).", "from 0 to 1"},
      {"observe(s, 1, [1, 2]).", "Value:Probability"},
      {"chance(ordr >= 1, 0.5).", "did you mean order?"},
      {"chance(order >= 1, 80).", "from 0 to 1"},
      {"chance(order >= 1).", "did you mean chance/2?"},
      {"chance(order + 1, 0.5).", "where a condition must stand"},
      {"chance(X >= 1, 0.5).", "nothing binds"},
      {"decide(y, 1, range(3, 2)).", "is empty"},
      {"decide(y, 1, []).", "is empty"},
      {"decide(y, 1, range(0, 900000000)).", "past the limit"},
      {"decide(order, 2, [1]).", "also declared on line 1"},
      {"require(order * 100000 * 100000 >= 1).", "integer overflow"},
      {"require(order =< 99999999999999999999999).", "integer overflow"},
      {"require(order ** 40 >= 1).", "integer overflow"},
      {"require(7 // order >= 1).", "the divisor"},
      {"require(order / 2 >= 1).", "use //"},
      {"require(0.5 * order >= 1).", "must be an integer"},
      {"require(expected(order) >= 1).", "objective"},
      {"require(element(order, [1, 2]) > 1).", "count from 1 to 2"},
      {"require(table([order], [[1, 2]])).", "2 entries"},
      {"minimize(order). maximize(order).", "more than one objective"},
      {"0.5::rain.", "no meaning"},
      {"f(0, order). f(N, -(E)) :- N > 0, M is N - 1, f(M, E). require(E > 0) :- f(5000, E).",
       "nested"},
  };
  for (const auto& mistake : mistakes) {
    const Error error = error_of(
        [&] { return solve_policy(program("decide(order, 1, range(0, 9)).\n" + mistake.first)); });
    EXPECT_EQ(error.cause(), Error::Cause::input) << mistake.first;
    EXPECT_EQ(error.where().line, 2) << mistake.first;
    EXPECT_NE(error.message().find(mistake.second), std::string::npos) << error.message();
  }
}

TEST(Policy, TellsAMultiStageModelFromAProgram) {
  EXPECT_TRUE(is_multi_stage(example("production.pl"), {}));
  EXPECT_FALSE(is_multi_stage(example("picnic.pl"), {}));
  EXPECT_FALSE(is_multi_stage(program("?::decide(a, b, c)."), {}));
}

}  // namespace
}  // namespace oddsmith::testing
