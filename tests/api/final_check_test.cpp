// A search that lies must end in an internal error, and never in an answer.
#include <stdexcept>

#include "api/helpers.hpp"
#include "solve/methods/methods.hpp"
#include "solve/solve.hpp"

namespace oddsmith::testing {
namespace {

/// Solves a program of the decisions a and b by a method that does nothing but `claim`.
Result after_claim(const std::string& sums, const std::function<void(Run&)>& claim,
                   bool lists = false) {
  const Source source = program("?::a. ?::b. 0.5::e :- a. 0.5::e :- b.\n" + sums);
  const Options options;
  const Job job(options);
  const Model model = job.load({&source, 1}, {}).model;
  Workspace space(Problem(model, job.limits()), job, job.limits());
  const auto fit = [&](Run& run) -> Refusable<Search> { return in_one_go([&] { claim(run); }); };
  return solve(space, {.lists = lists, .fit = fit}).result;
}

Result declare_best(const std::string& constraint, const Strategy& strategy, double value,
                    bool lists = false) {
  const auto claim = [&](Run& run) {
    static_cast<void>(*run.on_circuit());
    if (lists) run.collector(strategy);
    run.incumbent.offer(strategy, value);
    run.incumbent.tighten(value);
  };
  return after_claim("#maximize { e => 1. }.\n" + constraint, claim, lists);
}

Result declare_sampled(const std::string& sums, const Plan& plan, const sampling::Estimate& value) {
  return after_claim(
      sums, [&](Run& run) { record_estimate(run, {.plan = plan, .value = value, .bound = 1}); });
}

TEST(FinalCheck, PassesATrueClaim) {
  const Result result = declare_best("", {1, 1}, 0.75);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.objective, 0.75);
}

TEST(FinalCheck, CatchesAWrongValue) {
  EXPECT_THROW(declare_best("", {1, 1}, 0.75 + 1e-8), std::logic_error);
  EXPECT_THROW(declare_best("", {1, 1}, 0.75 - 1e-8), std::logic_error);
}

TEST(FinalCheck, CatchesABrokenConstraint) {
  EXPECT_THROW(declare_best("{ a => 1. b => 1. } 1.", {1, 1}, 0.75), std::logic_error);
  EXPECT_THROW(declare_best("{ e => 1. } 0.7.", {1, 1}, 0.75), std::logic_error);
  EXPECT_THROW(declare_best("f :- a, b. evidence(f, false).", {1, 1}, 0.75), std::logic_error);
}

TEST(FinalCheck, CatchesAListedStrategyOverItsBudget) {
  EXPECT_NO_THROW(declare_best("{ a => 1. b => 1. } 1.", {1, 0}, 0.5, true));
  EXPECT_THROW(declare_best("{ a => 1. b => 1. } 1.", {1, 1}, 0.75, true), std::logic_error);
}

TEST(FinalCheck, CatchesASampledPlanThatIsTooDearOrTooWeak) {
  const std::string budget = "#maximize { e => 1. }. { a => 1. b => 2. } ";
  EXPECT_EQ(declare_sampled(budget + "3.", {0, 1}, {0.75, 0.7, 0.8, 100}).objective, 0.75);
  EXPECT_THROW(declare_sampled(budget + "2.9999999999.", {0, 1}, {0.75, 0.7, 0.8, 100}),
               std::logic_error);
  EXPECT_THROW(declare_sampled(budget + "3.", {0, 1}, {NAN, 0.7, 0.8, 100}), std::logic_error);
  const std::string cheapest = "#minimize { a => 1. b => 2. }. 0.7 { e => 1. }.";
  EXPECT_EQ(declare_sampled(cheapest, {0, 1}, {0.75, 0.7, 0.8, 100}).objective, 3);
  EXPECT_THROW(declare_sampled(cheapest, {0, 1}, {0.75, 0.6999999, 0.8, 100}), std::logic_error);
}

}  // namespace
}  // namespace oddsmith::testing
