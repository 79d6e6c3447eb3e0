// What curves and sampled plans hold when a limit stops their searches.
#include <gtest/gtest.h>

#include <map>

#include "api/network/curve.hpp"
#include "methods/sampling/sampler.hpp"

namespace oddsmith::testing {
namespace {

using sampling::Plan;
using sampling::Turn;

/// Vertex 0 feeds each other one, of weight 1, by a link that can be raised.
sampling::Problem raisable_star(std::uint32_t rays) {
  sampling::Problem problem;
  problem.vertices = rays + 1;
  problem.costs.assign(rays, 1);
  problem.groups = {{{0}, {}}};
  for (std::uint32_t ray = 0; ray < rays; ++ray) {
    problem.links.push_back({0, ray + 1, ray, true, 0.1, 0.9});
    problem.groups[0].targets.push_back({ray + 1, 1});
  }
  return problem;
}

/// Each choice is worth 1. The first `stalls` searches at a budget get no further than their start.
class StallingPlanner final : public Planner {
 public:
  StallingPlanner(const sampling::Problem& problem, int stalls)
      : problem_(problem), stalls_(stalls) {}

  Outcome best(double budget, const Plan& start, const Turn& turn) override {
    const bool stalled = searches_[budget]++ < stalls_;
    Outcome outcome = score(stalled ? start : greedy(budget, turn), turn);
    outcome.result.status = stalled ? Status::feasible : Status::optimal;
    outcome.result.bound = stalled ? 20 - budget : budget;
    if (stalled) outcome.result.stopped = "time limit";
    return outcome;
  }
  Outcome cheapest(double /*value*/, double /*budget*/, const Turn& /*turn*/) override {
    return {};
  }
  Outcome score(const Plan& plan, const Turn& /*turn*/) override {
    return {{}, plan, {problem_.cost(plan), {}}};
  }
  Gain gain(const Plan& /*plan*/, const Worth& worth, const Turn& /*turn*/) override {
    return {0, worth.value, {}};
  }
  Plan greedy(double budget, const Turn& /*turn*/) override {
    return problem_.first_that_fit(problem_.every_choice(), budget);
  }
  sampling::Sampler::Chances chances(const Plan& /*plan*/, bool /*with_vertices*/) override {
    return {};
  }

 private:
  const sampling::Problem& problem_;
  int stalls_;
  std::map<double, int> searches_;
};

TEST(StoppedCurve, HasGreedyValuesAndTheBoundsOfLargerBudgets) {
  Posed posed;
  posed.problem = raisable_star(30);
  StallingPlanner planner(posed.problem, 1000);
  const Outcome known = planner.best(6, {0}, {});
  const Curve curve = budget_curve(planner, posed, 6, &known, 200, 1000, Limits());
  ASSERT_EQ(curve.points.size(), 7U);
  for (const CurvePoint& point : curve.points) {
    EXPECT_EQ(point.best.value, point.budget);
    EXPECT_EQ(point.bound, 14);
  }
  EXPECT_EQ(curve.better.value_or(Plan()).size(), 6U);
}

TEST(StoppedCurve, SpendsTheTimeLeftOnUnprovedPoints) {
  Posed posed;
  posed.problem = raisable_star(30);
  StallingPlanner planner(posed.problem, 0);
  const Outcome known = planner.best(9, {}, {});
  StallingPlanner slow(posed.problem, 1);
  const Curve curve = budget_curve(slow, posed, 9, &known, 200, 1000, Limits());
  ASSERT_EQ(curve.points.size(), 10U);
  // The last searches had over half of the time, so they cannot get twice as much.
  for (std::size_t i = 0; i < 7; ++i) EXPECT_EQ(curve.points[i].bound, curve.points[i].budget);
  EXPECT_FALSE(curve.better);
}

TEST(StoppedSampling, SpendsTheWholeBudgetOnceItHasSeenAnyGain) {
  const sampling::Problem problem = raisable_star(30);
  SamplingSettings settings;
  settings.effort = 0.05;
  int filled = 0;
  for (std::uint64_t polls = 20; polls < 600; polls += 40) {
    const Limits limits({.polls = polls});
    const sampling::Answer answer = sampling::Sampler(problem, settings, 1, 1, limits).best(10, {});
    EXPECT_TRUE(answer.plan.empty() || answer.plan.size() == 10) << polls;
    filled += answer.stopped != Stop::none && answer.plan.size() == 10 ? 1 : 0;
  }
  EXPECT_GT(filled, 5);
}

}  // namespace
}  // namespace oddsmith::testing
