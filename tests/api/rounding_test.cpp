// No rounding may decide a result: not of labels, of costs, of bounds, or of a large value.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "api/helpers.hpp"
#include "model/formula.hpp"
#include "support/decimal.hpp"
#include "support/wide.hpp"

namespace oddsmith::testing {
namespace {

using Atoms = std::vector<std::string>;

void expect_strategy(const std::string& text, const Atoms& strategy,
                     std::initializer_list<const char*> methods = {"auto", "branch-and-bound",
                                                                   "exhaustive"}) {
  for (const char* method : methods) {
    const Result result = solve(program(text), with_method(method));
    EXPECT_EQ(result.status, Status::optimal) << method << "\n" << text;
    EXPECT_EQ(result.strategy, strategy) << method << "\n" << text;
  }
}

Status status_of(const std::string& text) { return solve(program(text)).status; }

TEST(Rounding, AFullDisjunctionOnACycleIsACertainLink) {
  for (const char* labels : {"0.6::x; 0.3::y; 0.1::z.", "0.15::x; 0.35::y; 0.5::z.",
                             "1/3::x; 1/3::y; 1/3::z.", "0.57::x; 0.01::y; 0.42::z."}) {
    const std::string links = fmt::format("{} v :- u, x. v :- u, y. v :- u, z. u :- v.\n", labels);
    EXPECT_NEAR(chance_of(infer_text(links + "0.4::u. query(v)."), "v"), 0.4, 1e-15) << labels;
    const auto given =
        infer_text(links + "0.4::u. 0.75::w :- v. v :- w. evidence(w, false). query(u).");
    EXPECT_NEAR(chance_of(given, "u"), 0.1 / 0.7, 1e-15) << labels;
    expect_strategy(links + "?::on. u :- on. query(v).", {"on"});
  }
}

TEST(Rounding, TheSidesOfANearlyCertainCoinAddUpToOne) {
  for (const double label : {0.999, 0.99999, 0.9999999, 0.999999999999}) {
    Formula formula;
    const Odds odds =
        formula.odds(formula.add_variable(0, std::array<Probability, 1>{label}, complement(label)));
    EXPECT_EQ(odds.off, complement(label));
    EXPECT_LE(std::abs(odds.on + odds.off - 1), 2e-19L) << label;
  }
}

TEST(Rounding, AHeavyDecisionThatIsRuledOutHidesNoLightOne) {
  expect_strategy(
      "?::a. ?::b. ?::c. x :- a. evidence(x, false). 0.1::e.\n"
      "#maximize { a => 100000. b => 1e-06. c => 1e-06. }. 0 { e => 20. x => 7600. b => 11208. }.",
      {"b", "c"});
}

TEST(Rounding, WhatIsNoProbabilityIsAnInternalError) {
  EXPECT_THROW(Wide{NAN}, std::logic_error);
  EXPECT_THROW(Wide{HUGE_VAL}, std::logic_error);
  Formula formula;
  EXPECT_THROW(formula.add_variable(0, std::array{0.7L, 0.7L}), std::logic_error);
}

TEST(Rounding, DecimalsAddUpExactly) {
  EXPECT_EQ(decimal_sum(std::array{0.1, 0.2, -0.3}), 0);
  EXPECT_EQ(decimal_sum(std::array{1e30, 0.001, -1e30}), 0.001L);
  EXPECT_EQ(static_cast<double>(complement(0.9999999999999)), 1e-13);
}

TEST(Rounding, LabelsMayPassOneByTheirPrintedDigits) {
  const auto chance = [](const std::string& labels) {
    return chance_of(infer_text(labels + " query(a)."), "a");
  };
  EXPECT_NEAR(chance("0.14286::a; 0.28572::b; 0.57143::c."), 0.14286 / 1.00001, 1e-15);
  EXPECT_NEAR(chance("0.9999::a; 1.234e-4::b."), 0.9999 / 1.0000234, 1e-15);
  EXPECT_NEAR(chance("t(0.6667, 0.3334). P::a; Q::b :- t(P, Q)."), 0.6667 / 1.0001, 1e-15);
  for (const char* labels : {"0.67::a; 0.34::b.", "0.3334::a; 0.3334::b; 0.3334::c.",
                             "0.600000::a; 0.400050::b.", "1/2::a; 50001/100000::b."}) {
    EXPECT_EQ(error_of([&] { return chance(labels); }).kind(), "InvalidValue") << labels;
  }
}

TEST(Rounding, ABudgetHoldsToItsLastDigit) {
  const auto knapsack = [](const char* a, const char* b, const char* budget) {
    return fmt::format("?::a. ?::b. #maximize {{ a => 2. b => 1. }}. {{ a => {}. b => {}. }} {}.",
                       a, b, budget);
  };
  expect_strategy(knapsack("0.1", "0.2", "0.3"), {"a", "b"});
  expect_strategy(knapsack("1/3", "2/3", "1"), {"a", "b"});
  expect_strategy(knapsack("3000000000.01", "1000000000", "4000000000"), {"a"});
  expect_strategy(knapsack("400000000000001", "100000000000000", "500000000000000"), {"a"});
  expect_strategy(knapsack("1e20", "0.001", "1e20"), {"a"});
}

TEST(Rounding, ABoundNearOneIsJudgedOnItsComplement) {
  const auto backup = [](const char* failure, const char* bound) {
    return fmt::format(
        "?::spare. {}::fault. up :- \\+fault. up :- spare. {} {{ up => 1. }}.\n"
        "#minimize {{ spare => 1. }}.",
        failure, bound);
  };
  expect_strategy(backup("3e-11", "0.99999999998"), {"spare"});
  expect_strategy(backup("2e-11", "0.99999999998"), {});
  expect_strategy(backup("2.0001e-11", "0.99999999998"), {"spare"});
  expect_strategy(backup("3e-15", "0.999999999999998"), {"spare"});
  expect_strategy(backup("1e-40", "1"), {"spare"});
  expect_strategy(backup("1e-900", "1"), {"spare"});
  const std::string twice = "?::d. 0.999999::a. 0.999999::b. up :- a. up :- b. query(d).\n";
  EXPECT_EQ(status_of(twice + "0.999999999999 { up => 1. }."), Status::optimal);
  EXPECT_EQ(status_of(twice + "{ up => 1. } 0.999999999999."), Status::optimal);
  EXPECT_EQ(status_of(twice + "0.9999999999991 { up => 1. }."), Status::infeasible);
  EXPECT_EQ(status_of(twice + "{ up => 1. } 0.9999999999989."), Status::infeasible);
}

TEST(Rounding, AnOrdinaryBoundHasNoTolerance) {
  const std::string text = "?::d. 0.4999999999::e :- d. query(d). ";
  EXPECT_EQ(status_of(text + "0.5 { e => 1. }."), Status::infeasible);
  EXPECT_EQ(status_of(text + "0.4999999999 { e => 1. }."), Status::optimal);
}

TEST(Rounding, ListsAndScoresJudgeBoundsAsTheSearchDoes) {
  const Source source = program(
      "?::a. ?::b. 1e-30::fault. up :- \\+fault. up :- a. 1 { up => 1. }. #maximize { b => 1. }.");
  Options options;
  options.all = true;
  std::vector<Atoms> listed = solve(source, options).solutions.value_or(std::vector<Atoms>());
  std::ranges::sort(listed);
  EXPECT_EQ(listed, (std::vector<Atoms>{{"a"}, {"a", "b"}}));
  EXPECT_EQ(evaluate(source, {"plan", "b"}).status, Status::infeasible);
  EXPECT_EQ(evaluate(source, {"plan", "a"}).status, Status::feasible);
}

TEST(Rounding, WhatAllStrategiesShareHidesNothing) {
  const std::string small = "?::a. ?::b. 0.25::c. g :- a, c. h :- b, c.\n";
  const std::string terms = "g => 8. a => -1. h => 3. b => -1.";
  for (const char* weight : {"1e13", "-1e17", "1e40"}) {
    expect_strategy(fmt::format("{}rent. #maximize {{ rent => {}. {} }}.", small, weight, terms),
                    {"a"});
    expect_strategy(
        fmt::format("{}0.3::luck. #maximize {{ luck => {}. {} }}.", small, weight, terms), {"a"});
  }
  expect_strategy(fmt::format("{}?::z. #maximize {{ z => 1e20. {} }}.", small, terms), {"a", "z"});
}

TEST(Rounding, WhereDoublesCannotTellNothingIsProved) {
  const Result result =
      solve(program("?::a. ?::z. 0.5::x :- z. 0.5::g :- a. #maximize { x => 1e25. g => 1. }."));
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_GT(result.bound, result.objective);
}

TEST(Rounding, NearCertaintyHidesNoPlan) {
  expect_strategy(
      "1\n?::a. ?::b. 1e-20::f. 3e-20::g. 0.9999999::h. down :- f, \\+a. down :- g, \\+b.\n"
      "up :- \\+down. #maximize { up => 1. }.",
      {"b"});
  expect_strategy("?::a. sure. 1e-30::e :- a. #maximize { sure => 1. e => 1. }.", {"a"});
}

TEST(Rounding, UnderflowDecidesNothing) {
  const std::string chain =
      "?::go. ?::more. 0.01::step(I) :- between(1, 200, I). at(0).\n"
      "at(I) :- between(1, 200, I), J is I - 1, at(J), step(I). end :- go, at(200).\n";
  expect_strategy(chain + "{ end => 1. } 0. #maximize { go => 2. more => 1. }.", {"more"});
  expect_strategy(chain + "#maximize { end => 1. }.", {"go"});
  expect_strategy("1\n?::a. ?::b. ?::c. 1e-500::e :- a. 1e-450::e :- b. 1e-700::e :- c. query(e).",
                  {"b"});
  EXPECT_EQ(error_of([] { return solve(program("?::a. query(a). 1e-400 { a => 1. }.")); }).kind(),
            "InvalidValue");
}

}  // namespace
}  // namespace oddsmith::testing
