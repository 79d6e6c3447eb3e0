// A search that lies must end in an internal error, and never in an answer.
#include <stdexcept>

#include "api/helpers.hpp"
#include "api/network/plan_check.hpp"
#include "api/searching.hpp"
#include "model/simplify.hpp"

namespace oddsmith::testing {
namespace {

/// Solves a program of the decisions a and b by a search that declares one strategy optimal.
Result declare_best(const std::string& constraint, const Strategy& strategy, double value,
                    bool list = false) {
  const Source source =
      program("?::a. ?::b. 0.5::e :- a. 0.5::e :- b. #maximize { e => 1. }.\n" + constraint);
  Options options;
  options.all = list;
  const Job job(options);
  const Model loaded = job.load({&source, 1}, {}).model;
  const Model model = simplify(loaded, job.limits());
  const Task task{loaded, model, Negations::subtract, job};
  const auto search = [&](SearchJob& running) {
    running.incumbent.offer(strategy, value);
    running.incumbent.tighten(value);
  };
  return search_circuit(task, prepare(task), search,
                        [&](SearchJob&, const Collector& collect) { collect(strategy); });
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

TEST(FinalCheck, CatchesAPlanThatIsMalformedTooDearOrTooWeak) {
  sampling::Problem problem;
  problem.costs = {1, 2, 4};
  const Worth five{5, {}};
  EXPECT_NO_THROW(confirm_plan(problem, {1, 0}, 3, five, 5));
  EXPECT_THROW(confirm_plan(problem, {0, 0}, 3, five, {}), std::logic_error);
  EXPECT_THROW(confirm_plan(problem, {3}, 3, five, {}), std::logic_error);
  EXPECT_THROW(confirm_plan(problem, {0, 1}, 2.9999999999, five, {}), std::logic_error);
  EXPECT_THROW(confirm_plan(problem, {0, 1}, 3, {4.9999999999, {}}, 5), std::logic_error);
  EXPECT_THROW(confirm_plan(problem, {0, 1}, 3, {NAN, {}}, {}), std::logic_error);
  EXPECT_THROW(confirm_plan(problem, {0, 1}, 3, {5.1, Sampled{0.95, 4.9, 5.3, 100}}, 5),
               std::logic_error);
}

}  // namespace
}  // namespace oddsmith::testing
