#include <vector>

#include "logic/programs.hpp"

namespace oddsmith::logic::testing {
namespace {

std::string repeated(const std::string& text, int times) {
  std::string result;
  for (int i = 0; i < times; ++i) result += text;
  return result;
}

TEST(Errors, AnUnknownPredicateSuggestsTheNearMiss) {
  expect_error("edge(1,2).\np :- true, egde(1,2).\nquery(p).", "UnknownClause 2:12", "edge/2?");
  expect_error("edge(1,2).\nquery(edge(1)).", "UnknownClause 2:1", "edge/2?");
  expect_error("p :- member(1,[1]). query(p).", "UnknownClause 1:6", "library(lists)");
  expect_infers("p :- missing. q. query(q).", {{"q", 1}});
  expect_infers(":- dynamic(m/0). p :- m. query(p).", {{"p", 0}});
}

TEST(Errors, ProbabilitiesMustBeInRange) {
  expect_error("a.\n1.3::unreached.", "InvalidValue 2:1", "1.3");
  expect_error("-0.1::a. query(a).", "InvalidValue 1:1");
  expect_error("P::a :- P is 3/2. query(a).", "InvalidValue 1:1", "1.5");
  expect_error("0.6::a; 0.6::b. query(a).", "InvalidValue 1:1", "1.2");
  expect_error("high::a. query(a).", "InvalidValue 1:1", "not a number");
}

TEST(Errors, EvidenceIsTrueOrFalse) {
  const std::string model = "0.4::wet. query(wet).\n";
  expect_error(model + "evidence(wet, False).", "InvalidValue 2:1", "a capital; write false");
  expect_error(model + "evidence(wet, TRUE) :- true.", "InvalidValue 2:1", "write true");
  expect_error(model + "evidence(wet, _).", "InvalidValue 2:1", "write true or false");
  expect_error(model + "seen(wet, False). \nevidence(A, V) :- seen(A, V).", "InvalidValue 3:1",
               "unbound");
  for (const char* value : {"flase", "none", "0", "1", "0.8", "'False'", "\"true\"", "[true]"}) {
    expect_error(model + "evidence(wet, " + value + ").", "InvalidValue 2:1", "neither true nor");
  }
  expect_error(model + "0.8::evidence(wet).", "UnsupportedFeature 2:1", "takes no label");
  expect_infers(model + "seen(wet, false). evidence(A, V) :- seen(A, V).", {{"wet", 0}});
}

TEST(Errors, ACapitalDoesNotTurnEvidenceOnOneIntoEvidenceOnAll) {
  const std::string model = "0.5::ill(eve). 0.5::ill('Max'). 0.5::ill(x). query(ill(x)).\n";
  expect_error(model + "evidence(ill(Eve)).", "InvalidValue 2:1", "write eve for");
  expect_error(model + "evidence(ill(Max), false).", "InvalidValue 2:1", "write 'Max' for");
  expect_error("0.5::r(1, 2).\nevidence(r(2, N)).", "InconsistentEvidenceError 2:1", "no instance");
  for (const char* every :
       {"ill(_))", "ill(X))", "ill(_Eve))", "ill(Who))", "ill(Eve)) :- Eve = x"})
    expect_infers(model + "evidence(" + every + ".", {{"ill(x)", 1}});
}

TEST(Errors, ANegativeCycleIsShownAtomByAtom) {
  expect_error("0.5::c.\na :- c, \\+ b.\nb :- d.\nd :- a.\nquery(a).", "NegativeCycle 2:1",
               "a -> \\+b -> d -> a;");
  expect_error("p :- \\+ p. query(p).", "NegativeCycle 1:1", "p -> \\+p;");
}

TEST(Errors, HaveProbLogsClassAndTheirPlace) {
  expect_error("p :- X is Y + 1. query(p).", "CallModeError 1:6");
  expect_error("p :- true,\n  X is 1 / 0. query(p).", "ArithmeticError 2:3", "zero");
  expect_error("p :- X is foo(1). query(p).", "ArithmeticError 1:6", "foo/1");
  expect_error("p :- X = f(X). query(p).", "OccursCheck 1:6");
  expect_error("0.5::f(_). query(f(_)).", "NonGroundProbabilisticClause 1:1");
  expect_error("0.5::c. f(_) :- c. query(f(_)).", "NonGroundQuery 1:20");
  expect_error("0.5::a; b.", "GroundingError 1:1", "no label");
  expect_error("length(a, b).", "AccessError 1:1");
  expect_error("a(L) :- findall(X, a(X), L). query(a(_)).", "IndirectCallCycleError 1:9");
  expect_error(":- consult(no_such_file).", "ProbLogError 1:1", "no_such_file.pl");
  expect_error("p :- !. query(p).", "UnknownClause 1:6", "no cut");
  expect_error("p :- assertz(a). query(p).", "UnsupportedFeature 1:6", "only in a directive");
  expect_error(":- use_module(library(db)).", "UnsupportedFeature 1:1", "library(db)");
  expect_error(":- use_module(library(lists)).\np :- sum_list([a], _). query(p).",
               "ArithmeticError 2:6");
}

TEST(Warnings, NameAProbabilisticFactThatNothingUses) {
  std::vector<int> lines;
  Request request;
  request.warn = [&](const Location& where, const std::string&) { lines.push_back(where.line); };
  load_text("0.5::a. 0.5::c.\n0.5::b(1). 0.5::b(2).\nq :- \\+ a, call(c). query(q).", request);
  EXPECT_EQ(lines, std::vector{2});
}

TEST(SizeLimits, EndlessGroundingNamesThePredicate) {
  LoadOptions small;
  small.allowance = {1'000'000, 50'000, 20'000};
  for (const char* endless : {
           "n(0). n(s(X)) :- n(X). query(n(_)).",
           "n(0). n(Y) :- n(X), Y is X + 1. q :- n(X), X < 0. query(q).",
           "n(X) :- Y is X + 1, n(Y). query(n(0)).",
           "n(X) :- n([_|X]). query(n([])).",
           "n(X) :- n(f(X,X)). query(n(_)).",
           "n(X) :- Y is X * X, n(Y). query(n(2)).",
           "n(X) :- call((true, n(s(X)))). query(n(0)).",
           "n(X) :- between(1, 1000000000000, X), X < 0. query(n(_)).",
       }) {
    expect_error(endless, "GroundingLimit 1:", "n/1", small);
  }
}

TEST(SizeLimits, DeepNestingIsAnErrorNotAnOverflow) {
  expect_error(repeated("f(", 100'000) + "a" + repeated(")", 100'000) + ".", "GroundingLimit 1:");
}

TEST(SizeLimits, LongChainsListsAndExpressionsWork) {
  constexpr int length = 100'000;
  std::string chain = "0.5::p0. query(p" + std::to_string(length) + ").\n";
  for (int i = 0; i < length; ++i) {
    chain.append("p").append(std::to_string(i + 1)).append(" :- p").append(std::to_string(i)) +=
        ".\n";
  }
  EXPECT_EQ(model_of(chain).formula.size(), length + 3U);
  expect_infers(":- use_module(library(lists)). l([1" + repeated(",1", length - 1) + "])." +
                    "q(S) :- l(L), append(L,[2],M), reverse(M,R), member(2,R), sum_list(R,S)."
                    "query(q(_)).",
                {{"q(100002)", 1}});
  expect_infers("q(X) :- X is 0" + repeated("+1", length) + ". query(q(_)).", {{"q(100000)", 1}});
  expect_infers("a. q :- a" + repeated(", a", length) + ". query(q).", {{"q", 1}});
  expect_infers("a. q :- " + repeated("\\+ ", length) + "a. query(q).", {{"q", 1}});
  const Model deep =
      model_of("d(0,z). d(N,s(T)) :- N > 0, M is N-1, d(M,T). query(d(100000,_)).", Task::infer);
  EXPECT_GT(deep.queries.at(0).name.size(), 3U * length);
}

TEST(SizeLimits, TheJobsLimitsStopGrounding) {
  const Source source{"test.pl", "n(0). n(s(X)) :- n(X). query(n(_))."};
  Limits::Settings settings;
  settings.polls = 5;
  EXPECT_THROW(static_cast<void>(load({&source, 1}, {}, Limits(settings))), LimitReached);
}

}  // namespace
}  // namespace oddsmith::logic::testing
