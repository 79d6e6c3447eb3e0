// The papers' pipelines, from the program's text to the result, against enumeration.
#include <bit>
#include <set>

#include "api/program_case.hpp"
#include "methods/reference/mip/child_process.hpp"
#include "oddsmith/itemsets.hpp"
#include "oracle/graphs.hpp"
#include "solve/solve.hpp"

namespace oddsmith::testing {
namespace {

const std::vector<std::string> methods{"scmd-naive",   "scmd-full",        "scmd-midway",
                                       "scmd-partial", "cp-decomposition", "cp-decomposition-gac"};
const std::vector<std::string> heuristics{"top",       "bottom",      "derivative", "random",
                                          "influence", "betweenness", "similarity", "simmelian",
                                          "triangle",  "forest-fire", "degree"};

TEST(Pipelines, AgreeWithEnumerationOnGeneralPrograms) {
  std::map<std::string, int> applied;
  for (std::uint64_t seed = 0; seed < seeds(500) && !HasFailure(); ++seed) {
    const ProgramCase each(seed, 1 + static_cast<int>(seed / 30 % 6));
    SCOPED_TRACE(each.trace);
    const std::optional<double> optimum = oracle::optimum(each.model);
    for (const std::string& method : methods) {
      Options options = with_method(method);
      options.settings = {{"branch.heuristic", heuristics[seed / 7 % 4]},
                          {"branch.value", seed % 7 < 3 ? "0" : "1"},
                          {"diagram", seed % 11 == 0 ? "factors" : "auto"},
                          {"bdd.reorder", seed % 13 == 0 ? "static" : "none"}};
      applied[method] += each.check(options, optimum) ? 1 : 0;
    }
  }
  for (const auto& [method, count] : applied) EXPECT_GT(count, enough(150)) << method;
}

TEST(Pipelines, ListExactlyTheFeasibleStrategies) {
  int listed = 0;
  for (std::uint64_t seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    const ProgramCase each(30 * seed + 3 + seed % 2, 4);
    Options options = with_method(methods[seed % methods.size()]);
    options.all = true;
    Result result;
    const Error error = error_of([&] { return result = solve(each.source, options); });
    if (error.kind() == "Unsupported") continue;
    std::multiset<Strategy> found;
    for (const std::vector<std::string>& atoms :
         result.solutions.value_or(decltype(result.solutions)::value_type())) {
      result.strategy = atoms;
      found.insert(each.strategy_of(result));
    }
    const std::vector<Strategy> wanted = oracle::feasible_strategies(each.model);
    EXPECT_EQ(found, std::multiset(wanted.begin(), wanted.end())) << each.trace;
    listed += wanted.empty() ? 0 : 1;
  }
  EXPECT_GT(listed, enough(40));
}

struct NetworkCase {
  explicit NetworkCase(std::uint64_t seed) {
    Random random(seed);
    graph = oracle::random_graph(random, {.choose_sources = seed % 2 == 0});
    source = program(oracle::spell(graph, random));
    const std::vector<double> values = oracle::strategy_values(graph);
    for (std::uint32_t strategy = 0; strategy < values.size(); ++strategy) {
      if (oracle::affordable(graph, strategy)) optimum = std::max(optimum, values[strategy]);
    }
  }

  oracle::Graph graph;
  Source source;
  double optimum = 0;
};

TEST(Pipelines, EveryHeuristicReachesTheOptimumOfANetwork) {
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    const NetworkCase each(seed);
    if (!oracle::is_one_network(each.graph)) continue;
    for (std::size_t index = 0; index < 2 * heuristics.size(); ++index) {
      Options options = with_method(methods[(seed + index) % methods.size()]);
      options.settings = {{"branch.heuristic", heuristics[index / 2]},
                          {"branch.value", std::to_string(index % 2)},
                          {"diagram", seed % 5 < 2 ? "network" : "auto"}};
      SCOPED_TRACE(fmt::format("seed {}, {}, {}", seed, options.method, heuristics[index / 2]));
      const Result result = solve(each.source, options);
      EXPECT_EQ(result.status, Status::optimal);
      EXPECT_NEAR(result.objective.value_or(NAN), each.optimum, tolerance(each.optimum));
    }
  }
}

TEST(Pipelines, AStoppedSearchHasASoundBound) {
  int stopped = 0;
  for (std::uint64_t seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    const NetworkCase each(seed);
    const Options options = with_method(methods[seed / 2 % methods.size()]);
    try {
      const Job job(options, seed % 37);
      const Result result = optimise(job.load({&each.source, 1}, {}).model, job);
      stopped += result.stopped.empty() ? 0 : 1;
      EXPECT_GE(result.bound.value_or(NAN), each.optimum - tolerance(each.optimum)) << seed;
    } catch (const LimitReached&) {
      continue;
    }
  }
  EXPECT_GT(stopped, enough(20));
}

TEST(Pipelines, ADecompositionKeepsTheOptimumOfTermsThatNearlyCancel) {
  const Source source = program(R"(
    start(1).
    start(0).
    ?::pick(0). 5.9e-14::up(0) :- pick(0).
    ?::pick(1). 0.99999999999956::up(1) :- pick(1).
    { pick(0) => 1. pick(1) => 0. pick(2) => 1. } 2.
    0.9999999999983::up(0).
    arc(1,2) :- up(2).
    arc(0,2) :- up(1).
    arc(1,0) :- up(0).
    ?::pick(2). 0.99999978::up(2) :- pick(2).
    arc(2,0) :- up(1).
    path(Y,X) :- path(Y,Z), arc(Z,X).
    path(Y,X) :- arc(Y,X).
    fed(X) :- path(Y,X), start(Y).
    4.8499999999999995e-15::up(1).
    arc(2,1) :- up(2).
    start(nowhere).
    arc(0,1) :- up(0).
    0.99999805::up(2).
    #maximize { fed(1) => -1. fed(2) => 1. }.)");
  Options options = with_method("cp-decomposition-gac");
  options.seed = 1;
  options.settings = {{"branch.heuristic", "random"}, {"branch.value", "1"}};
  EXPECT_NEAR(solve(source, options).objective.value_or(NAN), 0, 1e-14);
}

const Source negating = program("?::a. ?::b. 0.5::c. q :- a, \\+b, c. q :- b, \\+a. query(q).");

TEST(Pipelines, ScmdRefusesWhatIsNotMonotonicAndSaysWhatToDo) {
  const Error error = error_of([] { return solve(negating, with_method("scmd-full")); });
  EXPECT_EQ(error.kind(), "Unsupported");
  EXPECT_NE(error.message().find("not locally monotonic"), std::string::npos);
  EXPECT_EQ(solve(negating, with_method("cp-decomposition")).objective, 1);
}

TEST(Pipelines, BoundsAreInclusiveAndTheFewestDecisionsAreFound) {
  const Source fewest = program(
      "item(1). item(2). item(3). item(4). ?::d(I) :- item(I). 0.5::q :- d(I).\n"
      "0.75 { q => 1. }. #minimize { d(I) => 1 :- item(I). }");
  std::vector<std::string> all = methods;
  all.emplace_back("mip");
  for (const std::string& method : all) {
    const Result result = solve(fewest, with_method(method));
    EXPECT_EQ(result.status, Status::optimal) << method;
    EXPECT_EQ(result.objective, 2) << method;
  }
}

void judge_mip(const ProgramCase& each, const Result& result) {
  const std::optional<double> optimum = oracle::optimum(each.model);
  ASSERT_EQ(result.status == Status::infeasible, !optimum);
  if (!optimum) return;
  ASSERT_TRUE(result.objective && result.bound);
  const double sign = each.model.minimize ? -1 : 1;
  EXPECT_TRUE(oracle::evaluate(each.model, each.strategy_of(result)).feasible);
  EXPECT_NEAR(result.objective.value_or(NAN), *optimum,
              result.status == Status::optimal ? tolerance(*optimum) : 1e-6);
  EXPECT_GE(sign * result.bound.value_or(NAN), sign * *optimum - tolerance(*optimum));
  EXPECT_NEAR(result.bound.value_or(NAN), *optimum, 1e-4);
}

void judge_solver(const std::string& solver) {
  int applied = 0;
  for (std::uint64_t seed = 0; seed < seeds(120) && !::testing::Test::HasFailure(); ++seed) {
    const ProgramCase each(seed, 2 + static_cast<int>(seed / 30 % 4));
    SCOPED_TRACE(solver + " " + each.trace);
    Options options = with_method("mip");
    options.settings["mip.solver"] = solver;
    Result result;
    const std::string kind = error_of([&] { return result = solve(each.source, options); }).kind();
    if (kind == "Unsupported" || kind == "InconsistentEvidenceError") continue;
    ASSERT_EQ(kind, "no error");
    judge_mip(each, result);
    ++applied;
  }
  EXPECT_GT(applied, enough(60));
}

TEST(Mip, CbcAgreesWithEnumeration) { judge_solver("cbc"); }

TEST(Mip, HighsAgreesWithEnumeration) {
  if (!mip::find_program("highs")) GTEST_SKIP() << "highs is not on the PATH";
  judge_solver("highs");
}

TEST(Mip, AStrategyThatIsFeasibleOnlyWithinTheSolversToleranceIsRefused) {
  const Result result = solve(program("?::a. ?::b. 0.49999999::q :- a. 0.6::q :- b.\n"
                                      "0.5 { q => 1. }. #minimize { a => 1. b => 2. }"),
                              with_method("mip"));
  EXPECT_EQ(result.strategy, std::vector<std::string>{"b"});
  EXPECT_EQ(result.status, Status::optimal);
}

TEST(Mip, ProbabilitiesNearTheSolversToleranceLeaveTheBoundSound) {
  const Source source = program(
      "?::a. ?::b. ?::c. ?::d. 0.00052::p :- a. 0.99949::q :- b. 0.999999999999997::r :- c.\n"
      "1.9e-7::s :- r. 2.9e-7::s :- p. 2.9e-7::s :- q. t :- p. t :- q.\n"
      "#minimize { a => -1. b => -60. c => -1.1. d => -3e-5. }.\n"
      "-1 { s => -20000000. t => 10. r => 20. }.\n");
  for (const char* solver : {"auto", "cbc"}) {
    Options options = with_method("mip");
    options.settings["mip.solver"] = solver;
    EXPECT_LE(solve(source, options).bound.value_or(NAN), -62.10003 + 1e-9) << solver;
  }
}

TEST(Mip, ManyGainsBelowTheSolversToleranceLeaveTheBoundSound) {
  for (const auto& [count, gain] : {std::pair(200, 6e-8), std::pair(4000, 6e-10)}) {
    const Source source = program(fmt::format(
        "?::big. ?::d(I) :- between(1, {0}, I). {{ d(I) => 1 :- between(1, {0}, I). }} {1}.\n"
        "#maximize {{ big => 1. d(I) => {2} :- between(1, {0}, I). }}",
        count, count - 1, gain));
    for (const char* solver : {"auto", "cbc"}) {
      Options options = with_method("mip");
      options.settings["mip.solver"] = solver;
      EXPECT_GE(solve(source, options).bound.value_or(NAN), 1 + (count - 1) * gain) << solver;
    }
  }
}

TEST(Itemsets, AreExactlyTheFrequentOnesThatSpreadFarEnough) {
  int listed = 0;
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text = "n(0). n(1). n(2). n(3). n(4). ?::s(N) :- n(N). 0.5::r(N) :- s(N).\n";
    for (int arc = 0; arc < 5; ++arc)
      text += fmt::format("0.25::r({}) :- r({}).\n", random.below(5), random.below(5));
    const Source source =
        program(text + fmt::format("{} {{ r(N) => 1 :- n(N). }}.", seed % 4 / 2.0));
    std::vector<std::vector<std::string>> transactions(random.below(9));
    for (std::vector<std::string>& transaction : transactions) {
      for (int item = 0; item < 6; ++item)
        transaction.push_back(fmt::format("s({})", random.below(5)));
      std::ranges::sort(transaction);
    }
    const std::size_t support = random.below(4);

    logic::Request request;
    request.every_decision = true;
    const Model model = logic::load({&source, 1}, request, Limits()).model;
    std::multiset<std::vector<std::string>> wanted;
    for (const Strategy& strategy : oracle::feasible_strategies(model)) {
      std::set<std::string> chosen;
      for (std::size_t i = 0; i < strategy.size(); ++i) {
        if (strategy[i] == 1) chosen.insert(model.decision_names[i]);
      }
      const auto holds = [&](const auto& items) { return std::ranges::includes(items, chosen); };
      if (static_cast<std::size_t>(std::ranges::count_if(transactions, holds)) >= support)
        wanted.emplace(chosen.begin(), chosen.end());
    }
    const Result result = frequent_strategies(
        source, transactions, support, with_method(seed % 5 == 4 ? "auto" : methods[seed % 5]));
    const auto found = result.solutions.value_or(std::vector<std::vector<std::string>>());
    EXPECT_EQ(std::multiset(found.begin(), found.end()), wanted) << "seed " << seed;
    EXPECT_EQ(result.status == Status::infeasible, wanted.empty()) << "seed " << seed;
    listed += wanted.empty() ? 0 : 1;
  }
  EXPECT_GT(listed, enough(20));
}

}  // namespace
}  // namespace oddsmith::testing
