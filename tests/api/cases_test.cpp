// Small programs whose answers are known by hand, and large ones with a closed form.
#include <fmt/core.h>

#include "api/helpers.hpp"

namespace oddsmith::testing {
namespace {

const std::string reach = "fed(t). fed(X) :- arc(X,Y), fed(Y). query(fed(s)).\n";

Options with(const std::string& key, const std::string& value) {
  Options options;
  options.settings[key] = value;
  return options;
}

TEST(LookAlikes, AreSolvedButNeverAsNetworks) {
  struct LookAlike {
    std::string text;
    double optimum;
    std::string obstacle;
  };
  const std::string base = reach + "?::d. arc(s,a) :- d, c. 0.5::c.\n";
  const std::vector<LookAlike> programs{
      {base + "1e-7::rare. arc(a,b) :- rare. 0.5::arc(b,x). arc(x,t) :- rare.", 2.5e-8,
       "guards two different links"},
      {base + "0.8::arc(a,t). 0.5::fed(s) :- \\+ fed(a).", 0.5, "is negated"},
      {base + "0.8::arc(a,t). 0.5::arc(b,t). fed(s) :- fed(a), fed(b).", 0.6,
       "two recursive atoms"},
      {base + "0.8::arc(a,t). 0.5::arc(b,t). arc(a,b). evidence(fed(a)).", 0.5,
       "together with decisions"},
  };
  for (const auto& [text, optimum, obstacle] : programs) {
    SCOPED_TRACE(text);
    const Result result = solve(program(text));
    EXPECT_NEAR(result.objective.value_or(NAN), optimum, 1e-12);
    EXPECT_NE(result.stats.diagram, "network");
    const Source source = program(text);
    const Error refusal = error_of([&] { return solve(source, with("diagram", "network")); });
    EXPECT_NE(refusal.message().find(obstacle), std::string::npos) << refusal.what();
  }
}

TEST(Networks, ACoinThatLinksShareBecomesScenarios) {
  const Result result = solve(program(
      reach + "?::d. 0.5::c. arc(s,a) :- d, c. 0.8::arc(a,b). arc(b,t) :- c. 0.5::arc(a,t)."));
  EXPECT_EQ(result.stats.diagram, "network");
  EXPECT_NEAR(result.objective.value_or(NAN), 0.45, 1e-15);
  EXPECT_NEAR(result.queries.at(0).probability, 0.45, 1e-15);
}

TEST(Networks, EvidenceOnALinkKeepsTheNetwork) {
  const Result result =
      solve(program(reach + "?::d. 0.5::arc(s,a) :- d. 0.1::arc(a,t). 0.2::arc(s,t). "
                            "evidence(arc(a,t)). evidence(\\+arc(s,t))."));
  EXPECT_EQ(result.stats.diagram, "network");
  EXPECT_NEAR(result.objective.value_or(NAN), 0.5, 1e-15);
}

TEST(Networks, QueriesWithDifferentSourcesShareTheBudget) {
  const std::string text = R"(1
    line(a,b). line(b,c). line(c,d).
    ?::keep(X,Y) :- line(X,Y).
    0.5::up(X,Y) :- line(X,Y).
    up(X,Y) :- keep(X,Y).
    path(X,Y) :- up(X,Y).
    path(X,Y) :- path(X,Z), up(Z,Y).
    query(path(a,c)). query(path(b,d)).)";
  const Result result = solve(program(text));
  EXPECT_EQ(result.method, "fronts");
  EXPECT_EQ(result.strategy, std::vector<std::string>{"keep(b,c)"});
  EXPECT_NEAR(result.objective.value_or(NAN), 1, 1e-15);
}

TEST(Networks, ADecisionMaySwitchLinksFarApart) {
  std::string text = "2\nfed(0). fed(X) :- arc(X,Y), fed(Y). query(fed(9)). ?::both.\n";
  text += "arc(1,0) :- both. arc(9,8) :- both. 0.8::arc(5,4) :- one(5).\n";
  for (int i = 1; i <= 9; ++i)
    text +=
        fmt::format("?::one({0}). 0.5::arc({0},{1}). 0.5::arc({0},{1}) :- one({0}).\n", i, i - 1);
  const Result result = solve(program(text), with_method("fronts"));
  EXPECT_EQ(result.strategy, (std::vector<std::string>{"both", "one(5)"}));
  EXPECT_NEAR(result.objective.value_or(NAN), 0.95 / 64, 1e-15);
}

TEST(Strategies, LeaveOutDecisionsThatDoNothing) {
  const Result result = solve(
      program("5\n" + reach +
              "?::a. ?::b. ?::c. arc(s,t) :- a. arc(s,t) :- b. arc(s,x) :- c. 0.5::arc(x,t)."));
  EXPECT_EQ(result.objective, 1);
  EXPECT_EQ(result.strategy.size(), 1);
}

TEST(Thresholds, AnOptimumOfZeroIsProvedWithWeightsThatAreNoDecimals) {
  const Result result =
      solve(program("?::d. 0.7::a :- d. 0.5 { a => 1. }. #maximize { \\+d => pi. }"),
            with_method("fronts"));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.objective, 0);
}

TEST(Thresholds, TheWorstValueOfTheObjectiveMayBeTheOnlyFeasibleOne) {
  for (int i = 1; i < 200; ++i) {
    const std::string text =
        fmt::format("?::d. 0.7::a :- d. 0.5 {{ a => 1. }}. #minimize {{ d => sqrt({}.5). }}", i);
    EXPECT_EQ(solve(program(text), with_method("fronts")).status, Status::optimal) << text;
  }
}

TEST(TinyProbabilities, AreNeverTakenForZero) {
  for (const char* diagram : {"auto", "factors", "bdd"}) {
    SCOPED_TRACE(diagram);
    const Options options = with("diagram", diagram);
    const auto product = infer_text("2e-200::a. 1e-400::b. c :- a, b. query(c).", options);
    EXPECT_NEAR(product[0].probability, 2, 1e-14);
    EXPECT_EQ(product[0].exponent, -600);
    const auto given =
        infer_text("1e-400::a. 3e-400::b. c :- a. c :- b. evidence(c). query(a).", options);
    EXPECT_NEAR(given[0].probability, 0.25, 1e-15);
    const auto none =
        infer_text("0.9::f(_). some :- between(1,30,X), f(X). query(\\+some).", options);
    EXPECT_NEAR(none[0].probability * 1e30, 1, 1e-12);
  }
}

TEST(TinyProbabilities, OfFailureAreMinimisedPrecisely) {
  const Result result =
      solve(program("1\n?::a. ?::b. 0.9::f(_). 0.5::ok :- a. 0.6::ok :- b. ok :- between(1,20,X), "
                    "f(X). #minimize { \\+ok => 1. }"));
  EXPECT_EQ(result.strategy, std::vector<std::string>{"b"});
  EXPECT_NEAR(result.objective.value_or(NAN) * 1e20, 0.4, 1e-10);
}

TEST(TinyProbabilities, OfFailureAreBoundedPrecisely) {
  const Result result = solve(
      program("?::a. ?::b. 0.9::f(_). 0.5::ok :- a. 0.6::ok :- b. ok :- between(1,20,X), f(X). "
              "{ \\+ok => 1. } 0.45e-20. #minimize { a => 1. b => 2. }"));
  EXPECT_EQ(result.strategy, std::vector<std::string>{"b"});
}

TEST(LongPrograms, AChainOfAHundredThousandRulesWorks) {
  const std::string chain = "0.9::e(_). p(0). query(p(100000)). p(N) :- N > 0, M is N - 1, e(N), ";
  const QueryResult all = infer_text(chain + "p(M).")[0];
  EXPECT_NEAR(std::log10(all.probability) + all.exponent, 100000 * std::log10(0.9), 1e-9);
  EXPECT_NEAR(infer_text(chain + "\\+p(M).")[0].probability, 0.9 / 1.9, 1e-10);
}

TEST(LongPrograms, AHiddenMarkovChainAgreesWithTheForwardAlgorithm) {
  std::string text = R"(0.5::s(0). query(s(3000)).
    0.7::s(T) :- T > 0, U is T - 1, s(U).    0.4::s(T) :- T > 0, U is T - 1, \+s(U).
    0.9::o(T) :- s(T).    0.2::o(T) :- \+s(T).)";
  double belief = 0.5;
  for (int time = 1; time <= 3000; ++time) {
    const bool seen = time * time % 7 < 2;
    text += fmt::format("\nevidence(o({}), {}).", time, seen);
    belief = 0.7 * belief + 0.4 * (1 - belief);
    belief = 1 / (1 + (1 - belief) * (seen ? 0.2 : 0.8) / (belief * (seen ? 0.9 : 0.1)));
  }
  for (const char* diagram : {"factors", "bdd"}) {
    EXPECT_NEAR(infer_text(text, with("diagram", diagram))[0].probability, belief, 1e-11)
        << diagram;
  }
}

TEST(LargeProblems, ManyLooselyCoupledDecisionsAreSolvedByParts) {
  // Along a path, each pair of neighbours pays 1 if they differ, unless a shared coin says
  // otherwise.
  std::string text = "20\n0.25::quiet. 0.5::luck(_).\n";
  for (int i = 0; i <= 200; ++i) text += fmt::format("?::d({}).\n", i);
  text += R"(odd(I) :- J is I + 1, d(I), \+d(J).   odd(I) :- J is I + 1, \+d(I), d(J).
    pays(I) :- odd(I), \+quiet.   utility(pays(I), 1) :- between(0, 199, I).)";
  for (const char* diagram : {"auto", "bdd"}) {
    const Result result = solve(program(text), with("diagram", diagram));
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective.value_or(NAN), 40 * 0.75, 1e-9);
  }
}

TEST(LargeProblems, AGreedyStartIsFeasibleAndTheSearchStillExact) {
  // Separate stars of 1 to 5 leaves: seeding a centre is worth 1 + leaves / 2.
  std::string text = "?::seed(X) :- node(X). buys(X) :- seed(X). buys(X) :- arc(X,Y), buys(Y).\n";
  for (int star = 0; star < 400; ++star) {
    text += fmt::format("node(c({})).\n", star);
    for (int leaf = 0; leaf <= star % 5; ++leaf)
      text += fmt::format("node(l({0},{1})). 0.5::arc(l({0},{1}), c({0})).\n", star, leaf);
  }
  const Result most = solve(program("100\n" + text + "query(buys(X)) :- node(X)."));
  EXPECT_NEAR(most.objective.value_or(NAN), 80 * 3.5 + 20 * 3, 1e-9);
  const Result fewest = solve(
      program(text + "70 { buys(X) => 1 :- node(X). }. #minimize { seed(X) => 1 :- node(X). }"));
  EXPECT_EQ(fewest.status, Status::optimal);
  EXPECT_EQ(fewest.objective, 20);
}

TEST(Evidence, AConflictNamesOnlyTheFactsInIt) {
  const Error error = error_of([] {
    return infer_text(
        "0.5::a. 0.5::b. 0.5::x. 0.5::y. both :- a, b. query(x).\n"
        "evidence(y).\nevidence(both).\nevidence(a).\nevidence(b, false).\n");
  });
  EXPECT_EQ(error.kind(), "InconsistentEvidenceError");
  EXPECT_NE(error.message().find(": both (line 3) and \\+b (line 5) cannot"), std::string::npos)
      << error.what();
}

TEST(Evidence, RulesOutTheStrategiesUnderWhichItIsImpossible) {
  const Result result = solve(program("?::d. 0.5::seen :- d. evidence(seen). utility(d, -1)."));
  EXPECT_EQ(result.objective, -1);
}

TEST(SizeLimits, ABlowUpNamesTheAtom) {
  Options options = with("bdd.max-nodes", "200");
  options.settings["diagram"] = "bdd";
  const Error error = error_of([&] {
    return infer_text(
        "0.5::e(_,_). n(X) :- between(1,7,X).\ntriangle :- n(A), n(B), n(C), A<B, B<C, e(A,B), "
        "e(B,C), e(A,C). query(triangle).",
        options);
  });
  EXPECT_EQ(error.kind(), "DiagramLimit");
  EXPECT_EQ(error.where().line, 2);
  EXPECT_NE(error.message().find("triangle"), std::string::npos) << error.what();
}

}  // namespace
}  // namespace oddsmith::testing
