// Sums whose weights differ by many orders of magnitude.
#include <fmt/core.h>

#include "api/helpers.hpp"

namespace oddsmith::testing {
namespace {

void expect_optimum(const std::string& text, double optimum,
                    std::initializer_list<const char*> methods) {
  for (const char* method : methods) {
    const Result result = solve(program(text), with_method(method));
    EXPECT_EQ(result.status, Status::optimal) << method << "\n" << text;
    EXPECT_NEAR(result.objective.value_or(NAN), optimum, 1e-9 * std::abs(optimum)) << method << "\n"
                                                                                   << text;
  }
}

TEST(Precision, AHeavyEventThatCannotHappenChangesNothing) {
  const std::string events = "?::d. sure. 0::no.\n";
  expect_optimum(events + "#maximize { sure => 1e-6. no => 1e9. }.", 1e-6, {"auto"});
  expect_optimum(events + "#maximize { d => 1. }. -0.003 { sure => -0.003. no => 1e9. }.", 1,
                 {"auto"});
  expect_optimum(events + "#maximize { sure => 1e-6. d => -8e8. }.", 1e-6,
                 {"incremental", "lazy-incremental"});
}

TEST(Precision, AHeavyNegatedDecisionDoesNotBlurLightTerms) {
  const std::string costs = "#minimize { \\+a => 1e9. \\+b => 1.01e-6. \\+c => 1e-6. }.";
  expect_optimum("2\n?::a. ?::b. ?::c.\n" + costs, 1e-6,
                 {"auto", "branch-and-bound", "exhaustive"});
  expect_optimum("?::a. ?::b. 1e-20::e :- b. 2e-20::e :- \\+b. #minimize { \\+a => 1. e => 1. }.",
                 1e-20, {"auto", "branch-and-bound"});
}

TEST(Precision, FrontsTellLightLossesApartBesideAHeavyOneThatIsAvoided) {
  for (const char* light :
       {"1e-20::e :- b. 2e-20::e :- \\+b.", "2e-20::e :- b. 1e-20::e :- \\+b."}) {
    expect_optimum(
        fmt::format("?::a. ?::b. 0.5::x :- \\+a. {} #minimize {{ x => 1. e => 1. }}.", light),
        1e-20, {"auto", "fronts"});
  }
}

TEST(Precision, FrontsTellLightCostsApartBesideAHeavyOne) {
  const std::string events = "?::a. ?::b. ?::c. 0.9::e :- a. 0.5::e :- b. 0.6::e :- c.\n";
  for (const char* light : {"7e-7", "7.1e-7", "7.3e-7"}) {
    expect_optimum(
        fmt::format("{0}#minimize {{ e => 1. }}. {1} {{ a => 9e8. b => {1}. }}.", events, light),
        0.5, {"fronts"});
    expect_optimum(fmt::format("{0}#maximize {{ e => 1. }}. {{ a => 9e8. b => {1}. c => 1. }} {1}.",
                               events, light),
                   0.5, {"fronts"});
  }
  for (const char* costs : {"b => 1e-6. c => 1.01e-6.", "b => 1.01e-6. c => 1e-6."}) {
    expect_optimum(fmt::format("{}0.4 {{ e => 1. }}. #minimize {{ a => 1e9. {} }}.", events, costs),
                   1e-6, {"fronts"});
  }
}

TEST(Precision, TheCheckOfASettledProgramKeepsAnEventThatBecomesANegation) {
  const std::string events = "?::a. 0.9999999992::sure. 0.5::c. e :- \\+sure. e :- a, c.\n";
  expect_optimum(events + "#minimize { e => 1. }.", 8e-10,
                 {"auto", "incremental", "lazy-incremental"});
}

TEST(Precision, AnUnprovedStrategyHasASharpValueToo) {
  const std::string text =
      "?::a. ?::b. 0.999999999::e :- a. #maximize { \\+e => -1.62. b => -1. }.";
  const Result result = solve(program(text), with_method("mip"));
  EXPECT_NEAR(result.objective.value_or(NAN), -1.62e-9, 1e-18);
  EXPECT_GE(result.bound.value_or(NAN), result.objective.value_or(NAN));
}

TEST(Precision, TheCheckOfASettledProgramAllowsForTermsThatCancel) {
  expect_optimum(
      "?::a. ?::b. #maximize { a => 1. b => 1. }.\n"
      "1e-10 { a => -1. b => 1.0000000001. }.",
      2, {"auto", "incremental", "lazy-incremental"});
}

}  // namespace
}  // namespace oddsmith::testing
