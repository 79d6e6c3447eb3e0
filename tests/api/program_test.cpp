// Random general programs against the enumeration of all strategies and worlds.
#include <fmt/core.h>

#include <algorithm>

#include "api/helpers.hpp"
#include "api/program_case.hpp"
#include "api/tasks.hpp"
#include "solve/solve.hpp"

namespace oddsmith::testing {
namespace {

using Case = ProgramCase;

TEST(Programs, EveryMethodOnEveryRepresentationAgreesWithEnumeration) {
  std::map<std::string, int> applied;
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    const Case each(seed, 1 + static_cast<int>(seed / 30 % 5));
    SCOPED_TRACE(each.trace);
    const std::optional<double> optimum = oracle::optimum(each.model);
    feasible += optimum ? 1 : 0;
    EXPECT_TRUE(each.check({}, optimum));
    for (const std::string diagram : {"network", "factors", "bdd"}) {
      for (const std::string method : {"fronts", "sources", "branch-and-bound"}) {
        SCOPED_TRACE(diagram);
        Options options = with_method(method);
        options.settings = {{"diagram", diagram},
                            {"fronts.pricing", diagram == "bdd" ? "on" : "auto"}};
        applied[fmt::format("{} on {}", method, diagram)] += each.check(options, optimum) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(feasible, enough(200));
  for (const auto& [pair, count] : applied) EXPECT_GT(count, enough(30)) << pair;
}

TEST(Programs, EveryOrderAndReorderingGivesTheSameAnswer) {
  const std::vector<std::string> orders{"decomposition", "frontier", "derivation"};
  const std::vector<std::string> techniques{
      "sifting", "symmetric-sifting", "group-sifting", "window", "annealing", "genetic", "random"};
  for (std::uint64_t seed = 0; seed < seeds(126) && !HasFailure(); ++seed) {
    const Case each(seed, 3);
    SCOPED_TRACE(each.trace);
    Options options;
    options.settings = {{"diagram", "bdd"},
                        {"bdd.order", orders[seed / 7 % orders.size()]},
                        {"bdd.reorder", seed < 63 ? "static" : "dynamic"},
                        {"bdd.technique", techniques[seed % techniques.size()]}};
    EXPECT_TRUE(each.check(options, oracle::optimum(each.model)));
  }
}

TEST(Programs, AllListsExactlyTheFeasibleStrategies) {
  for (std::uint64_t seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    const Case each(seed, 4);
    SCOPED_TRACE(each.trace);
    std::vector<std::vector<std::string>> wanted;
    for (const Strategy& strategy : oracle::feasible_strategies(each.model)) {
      wanted.push_back(names_of(each.model, strategy));
    }
    Options options;
    options.all = true;
    std::vector<std::vector<std::string>> found;
    const Error error =
        error_of([&] { return found = solve(each.source, options).solutions.value_or(found); });
    EXPECT_TRUE(error.kind() == "no error" || error.kind() == "InconsistentEvidenceError")
        << error.what();
    std::ranges::sort(wanted);
    std::ranges::sort(found);
    EXPECT_EQ(found, wanted);
  }
}

TEST(Programs, EvaluateAgreesWithEnumerationUnderAnyStrategy) {
  for (std::uint64_t seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    const Case each(seed, 4);
    SCOPED_TRACE(each.trace);
    Random random(seed);
    Strategy strategy;
    Source atoms{"plan.txt", ""};
    for (const std::string& name : each.model.decision_names) {
      strategy.push_back(random.below(2));
      if (strategy.back() == 1) atoms.text += name + "\n";
    }
    const oracle::Evaluation truth = oracle::evaluate(each.model, strategy);
    if (!truth.possible) {
      EXPECT_EQ(error_of([&] { return evaluate(each.source, atoms); }).kind(),
                "InconsistentEvidenceError");
      continue;
    }
    const Result result = evaluate(each.source, atoms);
    EXPECT_EQ(result.status, truth.feasible ? Status::feasible : Status::infeasible);
    EXPECT_NEAR(result.objective.value_or(NAN), truth.objective, 1e-12);
  }
}

TEST(Programs, TheGroundProgramHasTheSameOptimum) {
  for (std::uint64_t seed = 0; seed < seeds(100) && !HasFailure(); ++seed) {
    Case each(seed, 3);
    each.source.text = ground({&each.source, 1}, {});
    SCOPED_TRACE(each.trace + each.source.text);
    EXPECT_TRUE(each.check({}, oracle::optimum(each.model)));
  }
}

TEST(Programs, TheBoundIsSoundWhereverTheSearchIsStopped) {
  int stopped_early = 0;
  for (std::uint64_t seed = 0; seed < seeds(150) && !HasFailure(); ++seed) {
    const Case each(seed, 5);
    SCOPED_TRACE(each.trace);
    const std::optional<double> optimum = oracle::optimum(each.model);
    if (!optimum) continue;
    const double sign = each.model.minimize ? -1 : 1;
    const Options options;
    for (std::uint64_t polls = 0; polls < 60; polls += 1 + polls / 4) {
      Result result;
      if (error_of([&] { return result = optimise(each.model, Job(options, polls)); }).kind() ==
          "TimeLimit")
        continue;
      ASSERT_NE(result.status, Status::infeasible);
      EXPECT_GE(sign * result.bound.value_or(NAN), sign * *optimum - tolerance(*optimum));
      if (result.status == Status::optimal) break;
      ++stopped_early;
    }
  }
  EXPECT_GT(stopped_early, enough(100));
}

}  // namespace
}  // namespace oddsmith::testing
