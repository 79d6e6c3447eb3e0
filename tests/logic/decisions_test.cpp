#include <cmath>

#include "logic/programs.hpp"

namespace oddsmith::logic::testing {
namespace {

constexpr const char* marketing = R"(
person(a). person(b). person(c). person(d).
0.4::directed(a,b). 0.8::directed(a,c). 0.1::directed(b,c). 0.3::directed(c,d).
trusts(X,Y) :- directed(X,Y).
trusts(X,Y) :- directed(Y,X).
?::marketed(P) :- person(P).
buys(X) :- marketed(X).
buys(X) :- trusts(X,Y), buys(Y).
{ marketed(P) => 1 :- person(P). } 2.
#maximize{buys(d). => 1 :- person(d). }
)";

TEST(Decisions, ViralMarketingUnderANamedStrategy) {
  const NamedEvent seed{"marketed( 'a' )", always, {}};
  Request request;
  request.named_decisions = {&seed, 1};
  const Loaded loaded = load_text(marketing, request);
  Strategy strategy(loaded.model.decision_names.size());
  strategy[loaded.named_decisions.at(0)] = 1;
  EXPECT_EQ(loaded.model.decision_names[loaded.named_decisions[0]], "marketed(a)");
  expect_near(probabilities(loaded.model, strategy), {{"buys(d)", 0.2424}});
  EXPECT_EQ(loaded.model.constraints.at(0).upper, 2);
}

TEST(Decisions, ANamedAtomMustBeADecision) {
  for (const char* name : {"marketed(z)", "buys(a)", "marketed(X)", "marketed(", "nothing"}) {
    const NamedEvent named{name, always, {"plan.txt", 7, 2}};
    Request request;
    request.named_decisions = {&named, 1};
    EXPECT_TRUE(error_of(marketing, request).starts_with("UnknownDecision 7:2")) << name;
  }
}

TEST(Decisions, AreKeptOnlyIfNeededOrAskedFor) {
  const std::string text = "n(1). n(2). ?::d(X) :- n(X). ?::e. ?::open(_). query(d(1)) :- d(2).";
  EXPECT_EQ(model_of(text).decision_names, std::vector<std::string>{"d(1)"});
  Request request;
  request.every_decision = true;
  EXPECT_EQ(load_text(text, request).model.decision_names.size(), 3U);
}

TEST(Decisions, ADisjunctionChoosesExactlyOneHead) {
  const Model model = model_of("?::a; ?::b; ?::c. utility(a,-1). utility(b,-2).", Task::decide);
  ASSERT_EQ(model.constraints.size(), 1U);
  EXPECT_TRUE(model.constraints[0].disjunction);
  EXPECT_EQ(oracle::feasible_strategies(model).size(), 3U);
  EXPECT_EQ(oracle::optimum(model), 0);
}

TEST(Decisions, DecisionFactsReplaceCoinsExceptInInference) {
  const std::string text = "0.5::a. decision(a). utility(a,2). query(a).";
  EXPECT_EQ(oracle::optimum(model_of(text, Task::decide)), 2);
  expect_infers(text, {{"a", 0.5}});
}

TEST(Sums, TheObjectiveIsTheFirstKindThatIsGiven) {
  const std::string queries = "?::d. 0.5::a :- d. query(a). query(a). ";
  const std::string utilities = "utility(a,4). utility(a,4). utility(a,2). utility(\\+d,1). ";
  EXPECT_EQ(oracle::optimum(model_of(queries)), 0.5);
  EXPECT_EQ(oracle::optimum(model_of(queries + utilities)), 3);
  EXPECT_EQ(oracle::optimum(model_of(queries + utilities + "#minimize { a => -1. d => 1/4 }")),
            -0.25);
  EXPECT_FALSE(model_of("?::d.").objective);
  EXPECT_FALSE(model_of(queries, Task::decide).objective);
  EXPECT_FALSE(model_of(queries + utilities, Task::infer).objective);
}

TEST(Sums, EachBindingOfAnElementIsOneTerm) {
  const Model model = model_of(R"(
    c(a,2). c(a,2). c(b,2). ?::d(X) :- c(X,_). 0.5::w(3).
    -1.5 { d(X) => C :- c(X,C). d(a) => 1 :- c(_,_). w(N) => N. } 5/2)");
  const Constraint& constraint = model.constraints.at(0);
  EXPECT_EQ(constraint.lower, -1.5);
  EXPECT_EQ(constraint.upper, 2.5);
  EXPECT_EQ(oracle::evaluate(model, {1, 1}).constraints[0], 7.5);
  ASSERT_EQ(model.queries.size(), 1U);
  EXPECT_EQ(model.queries[0].name, "w(3)");
}

TEST(Sums, TheClosingFullStopIsOptional) {
  const Model model = model_of("1 { a => 1. }\n0.5::a.\n{ a => 1 } 2\n0 { a => 1 }\n#maximize { }");
  ASSERT_EQ(model.constraints.size(), 3U);
  EXPECT_TRUE(std::isinf(model.constraints[0].upper));
  EXPECT_EQ(model.constraints[1].upper, 2);
  EXPECT_EQ(model.constraints[2].lower, 0);
}

TEST(Sums, WeightsAndBoundsMustBeFiniteNumbers) {
  expect_error("?::d.\n{ d => heavy. } 1.", "InvalidValue 2:3", "weight");
  expect_error("?::d.\n{ d => W. } 1.", "InvalidValue 2:3", "variable");
  expect_error("?::d.\ninf { d => 1. }.", "InvalidValue 2:1", "not finite");
  expect_error("#maximize { }\n#minimize { }", "GroundingError 2:1", "line 1");
}

TEST(Sums, AnIntegerAloneOnTheFirstLineIsTheBudget) {
  EXPECT_EQ(model_of("3\n?::d.").budget, 3);
  EXPECT_EQ(model_of("% budget\n\n 0  % none\n0.5::a.").budget, 0);
  EXPECT_FALSE(model_of("1::a.").budget);
  EXPECT_FALSE(model_of("3\n?::d.", Task::infer).budget);
}

}  // namespace
}  // namespace oddsmith::logic::testing
