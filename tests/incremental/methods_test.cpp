// Sentential decision diagrams and the thesis's methods on general programs and on single cases.
#include <fmt/core.h>

#include <array>
#include <atomic>
#include <map>

#include "incremental/problem.hpp"
#include "oracle/programs.hpp"

namespace oddsmith::testing {
namespace {

Options sdd_options(const std::string& method, std::uint64_t seed) {
  Options options = with_method(method);
  options.settings = {
      {"diagram", "sdd"},
      {"sdd.vtree", std::array{"decomposition", "balanced", "right-linear"}[seed / 7 % 3]},
      {"sdd.search", std::array{"none", "static", "dynamic"}[seed / 11 % 3]}};
  return options;
}

TEST(SddPrograms, EveryMethodThatAcceptsAProgramAgreesWithEnumeration) {
  std::map<std::string, std::uint64_t> applied;
  for (std::uint64_t seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    Random random(seed);
    const Problem problem(oracle::random_program(
        random, {1 + static_cast<int>(seed / 30 % 5), seed % 2 == 0, seed % 3 != 0, seed % 5 < 2}));
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, problem.source.text));
    for (const char* method : {"auto", "sources", "branch-and-bound", "thresholds", "exhaustive",
                               "dfs", "incremental", "lazy-incremental"})
      applied[method] += problem.solved(sdd_options(method, seed)) ? 1 : 0;
  }
  for (const auto& [method, count] : applied) EXPECT_GT(count, seeds(10)) << method;
}

/// A graph whose arcs have their own coins but share the decisions, some of them for certain.
std::string shared_decisions_program(Random& random, bool maximise) {
  std::string text = "?::d(0). ?::d(1). ?::d(2). ?::d(3). ?::d(4).\nr(0).\n";
  for (int arc = 0; arc < 9; ++arc) {
    const std::uint32_t from = 1 + arc % 4;
    const std::uint32_t to = (from + 1 + random.below(4)) % 5;
    const std::uint32_t tenths = 1 + random.below(10);
    const std::string guard = random.below(5) == 0 ? "" : fmt::format("d({}), ", random.below(5));
    text += fmt::format("{}::e({}). r({}) :- {}e({}), r({}).\n", tenths / 10.0, arc, from, guard,
                        arc, to);
  }
  for (const char* sum : {"r(1) => 1.", "r(2) => 1. r(3) => 0.5. d(0) => 0.1."}) {
    const double bound = random.below(12) / 10.0;
    text += maximise ? fmt::format("{{ {} }} {}.\n", sum, bound)
                     : fmt::format("{} {{ {} }}.\n", bound / 2, sum);
  }
  return text + fmt::format("#{} {{ r(4) => 2. {} }}.\n", maximise ? "maximize" : "minimize",
                            std::array{"", "r(1) => 1.", "d(1) => 0.3."}[random.below(3)]);
}

TEST(Thresholds, SharedDecisionsAndCertainLinksAgreeWithEnumeration) {
  std::uint64_t networks = 0;
  for (std::uint64_t seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const Problem problem(shared_decisions_program(random, seed % 2 == 0));
    SCOPED_TRACE(problem.source.text);
    const Result result = problem.solved(with_method("thresholds")).value_or(Result());
    networks += result.stats.diagram == "network" ? 1 : 0;
    EXPECT_TRUE(problem.solved(with_method("lazy-incremental")));
  }
  EXPECT_GT(networks, seeds(250));
}

TEST(SddPrograms, InferenceDoesNotLoseTinyProbabilities) {
  const auto queries =
      infer_text("1e-30::a. 1e-30::b. 0.5::c. q :- a, c. q :- b. n :- \\+ q. m :- \\+ n. query(m).",
                 sdd_options("auto", 0));
  EXPECT_NEAR(chance_of(queries, "m"), 1.5e-30, 1e-42);
}

/// `secret` needs a rare coin, and a path through a complete graph that no diagram can hold.
std::string bottleneck_program(const std::string& sums) {
  return R"(
    node(N) :- between(1, 24, N).
    0.5::edge(X, Y) :- node(X), node(Y), X \= Y.
    reach(1).
    reach(Y) :- reach(X), edge(X, Y).
    0.1::leak. 0.6::luck. 0.7::skill.
    ?::post. ?::phone. ?::shout.
    secret :- post, leak, reach(24).
    secret :- shout.
    news :- post, luck.
    news :- phone, skill.
    news :- shout.
  )" + sums;
}

Options small_limits() {
  Options options;
  options.settings = {
      {"bdd.max-nodes", "20000"}, {"circuit.max-products", "20000"}, {"sdd.max-size", "20000"}};
  return options;
}

TEST(Lazy, AutoSettlesAThresholdOnWhatCannotBeCompiled) {
  const Source source =
      program(bottleneck_program("{ secret => 1. } 0.15. #maximize { news => 1. }."));
  Options options = small_limits();
  std::string warnings;
  options.on_warning = [&](const std::string& line) { warnings += line; };
  const Result result = solve(source, options);
  EXPECT_EQ(result.method, "lazy-incremental");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value_or(0), 1 - 0.4 * 0.3, 1e-12);
  EXPECT_EQ(result.strategy, (std::vector<std::string>{"phone", "post"}));
  EXPECT_NE(warnings.find("left out"), std::string::npos);

  options.method = "incremental";
  const Result eager = solve(source, options);
  EXPECT_EQ(eager.status, Status::feasible);
  EXPECT_EQ(eager.stopped, "diagram limit");
  EXPECT_GE(eager.bound.value_or(0), 0.88);
}

TEST(Lazy, OnlyViolatedThresholdsNeedAllTheirCoins) {
  const std::string text =
      "?::d. 0.1::a. 0.5::b. 0.6::c. 0.7::e. q :- d, a, b. q :- d, a, c, e.\n"
      "#maximize { d => 1. }. { q => 1. } ";
  const auto size = [&](const char* method, const char* bound) {
    return solve(program(text + bound), with_method(method)).stats.products;
  };
  EXPECT_EQ(size("lazy-incremental", "0.1."), 0);
  EXPECT_GT(size("incremental", "0.1."), 0);
  EXPECT_EQ(size("lazy-incremental", "0.01."), size("incremental", "0.01."));
}

TEST(Lazy, AutoSearchesOnWhereTheShortTurnIsNotEnough) {
  // Every choice of six is a leaf, as the search has no bound on a probability.
  const Source source = program(bottleneck_program(R"(
    ?::try(N) :- between(1, 12, N).
    0.1::won :- between(1, 12, N), try(N).
    { try(N) => 1 :- between(1, 12, N). } 6.
    { secret => 1. } 0.15.
    #maximize { won => 1. }.)"));
  const Result result = solve(source, small_limits());
  EXPECT_EQ(result.reason, "the whole program is too large to compile");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value_or(0), 1 - std::pow(0.9, 6), 1e-12);

  Options options = small_limits();
  options.settings["lazy.fallback"] = "false";
  EXPECT_EQ(error_of([&] { return solve(source, options); }).kind(), "DiagramLimit");
}

TEST(Lazy, AStoppedFallbackReportsASoundBound) {
  Options options = small_limits();
  std::atomic<bool> interrupt = false;
  options.interrupt = &interrupt;
  options.on_progress = [&](const Progress& now) { interrupt = now.objective.value_or(0) > 0; };
  const Result result = solve(program(bottleneck_program(R"(
    ?::try(N) :- between(1, 60, N).
    0.01::won :- between(1, 60, N), try(N).
    { try(N) => 1 :- between(1, 60, N). } 30.
    { secret => 1. } 0.15.
    #maximize { won => 1. }.)")),
                              options);
  EXPECT_EQ(result.method, "lazy-incremental");
  EXPECT_EQ(result.stopped, "interrupt");
  EXPECT_NEAR(result.objective.value_or(0), 1 - std::pow(0.99, 30), 1e-12);
  EXPECT_GE(result.bound.value_or(0), 1 - std::pow(0.99, 60) - 1e-12);
}

TEST(SddPrograms, DerivativePropagationFindsTheOptimum) {
  std::uint64_t applied = 0;
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    Random random(seed);
    const Problem problem(shared_decisions_program(random, seed % 2 == 0));
    SCOPED_TRACE(problem.source.text);
    for (const char* method : {"scmd-naive", "scmd-full", "scmd-midway", "scmd-partial"}) {
      const std::optional<Result> result = problem.solved(sdd_options(method, seed));
      applied += result && result->stats.diagram == "sdd" ? 1 : 0;
    }
  }
  EXPECT_EQ(applied, 4 * seeds(60));
}

// The first leaf has every decision true, and answers for all the others.
TEST(Dfs, SubsetPruningSkipsWhatALeafBeats) {
  const Source source = program(R"(
    ?::d1. ?::d2. ?::d3. ?::d4.
    0.5::q :- d1. 0.5::q :- d2. 0.5::q :- d3. 0.5::q :- d4.
    #maximize { q => 1. }.)");
  Options options = with_method("dfs");
  EXPECT_EQ(solve(source, options).stats.nodes, 5);
  options.settings = {{"dfs.subset-pruning", "false"}};
  EXPECT_EQ(solve(source, options).stats.nodes, 31);
}

}  // namespace
}  // namespace oddsmith::testing
