// What curves and sampled plans hold when a limit stops their searches.
#include <gtest/gtest.h>

#include <array>
#include <map>

#include "methods/sampling/sampler.hpp"
#include "model/network/translation.hpp"
#include "solve/network/curve.hpp"

namespace oddsmith::testing {
namespace {

/// Vertex 0 feeds each other one, of weight 1, by a link that can be raised.
Posed raisable_star(std::uint32_t rays) {
  Network network;
  network.component.resize(rays + 1);
  network.groups = {{{0}, rays}};
  for (std::uint32_t ray = 0; ray < rays; ++ray) {
    network.add({ray + 1, 0, true}, 0.1, ray, 0.9);
    network.events.push_back(ray + 1);
  }
  Posed posed;
  posed.choices.costs.assign(rays, 1);
  posed.model = network_model("star", network, rays, posed.choices.costs);
  return posed;
}

/// Each choice is worth 1. The first `stalls` searches at a budget get no further than their start.
CurveQuestions stalling(const Choices& choices, int stalls) {
  const auto score = [&](const Plan& plan, const Slice&) {
    return Outcome{{}, Stop::none, plan, {choices.cost(plan), {}}};
  };
  const auto greedy = [&](double budget, const Slice&) {
    return choices.first_that_fit(choices.every_choice(), budget);
  };
  const auto searches = std::make_shared<std::map<double, int>>();
  const auto best = [=](double budget, const Plan& start, const Slice& slice) {
    const bool stalled = (*searches)[budget]++ < stalls;
    Outcome outcome = score(stalled ? start : greedy(budget, slice), slice);
    outcome.result.status = stalled ? Status::feasible : Status::optimal;
    outcome.result.bound = stalled ? 20 - budget : budget;
    outcome.result.stopped = stop_name(outcome.stop = stalled ? Stop::time : Stop::none);
    return outcome;
  };
  return {best, score, greedy};
}

TEST(StoppedCurve, HasGreedyValuesAndTheBoundsOfLargerBudgets) {
  const Posed posed = raisable_star(30);
  const CurveQuestions questions = stalling(posed.choices, 1000);
  const Outcome known = questions.best(6, {0}, {});
  const Curve curve = budget_curve(questions, posed, 6, &known, 200, Limits({.seconds = 1000}));
  ASSERT_EQ(curve.points.size(), 7U);
  for (const CurvePoint& point : curve.points) {
    EXPECT_EQ(point.best.value, point.budget);
    EXPECT_EQ(point.bound, 14);
  }
  EXPECT_EQ(curve.better.value_or(Plan()).size(), 6U);
}

TEST(StoppedCurve, SpendsTheTimeLeftOnUnprovedPoints) {
  const Posed posed = raisable_star(30);
  const Outcome known = stalling(posed.choices, 0).best(9, {}, {});
  const Curve curve =
      budget_curve(stalling(posed.choices, 1), posed, 9, &known, 200, Limits({.seconds = 1000}));
  ASSERT_EQ(curve.points.size(), 10U);
  // The last searches had over half of the time, so they cannot get twice as much.
  for (std::size_t i = 0; i < 7; ++i) EXPECT_EQ(curve.points[i].bound, curve.points[i].budget);
  EXPECT_FALSE(curve.better);
}

TEST(StoppedCurve, TrimsTheKnownPlanAsFarAsTheRequirementsAllow) {
  Posed posed = raisable_star(6);
  std::vector<Sum::Term>& terms = posed.model.objective.value().terms;
  for (std::size_t ray = 0; ray < terms.size(); ++ray) terms[ray].weight = static_cast<double>(ray);
  posed.model.constraints.push_back({{{{terms[1].event, 1}}, {}}, 0.5});
  posed.targets.required.emplace_back();
  const Options options;
  const Job job(options);
  Questions real(posed.model, posed.choices, job, job.limits());
  const auto never = [](double, const Plan&, const Slice&) -> Outcome {
    throw LimitReached(Stop::time);
  };
  const Outcome known = real.score({1, 3, 4, 5}, {});
  const Curve curve = budget_curve({never, {}, {}, std::bind_front(&Questions::trimmed, &real)},
                                   posed, 4, &known, 200, job.limits());
  ASSERT_EQ(curve.points.size(), 4U);
  const std::array raised{1, 1 + 5, 1 + 5 + 4, 1 + 5 + 4 + 3};
  for (std::size_t i = 0; i < raised.size(); ++i)
    EXPECT_NEAR(curve.points[i].best.value, 0.1 * 15 + 0.8 * raised.at(i), 1e-12);
}

TEST(StoppedSampling, SpendsTheWholeBudgetOnceItHasSeenEnoughGains) {
  const Selection problem = *as_selection(Problem(raisable_star(30).model), Limits());
  SamplingSettings settings;
  settings.effort = 0.05;
  int filled = 0;
  int partial = 0;  // The first few samples show the gains of a few rays only.
  for (std::uint64_t polls = 5; polls < 600; polls += 7) {
    const Limits limits({.polls = polls});
    const sampling::Answer answer = sampling::Sampler(problem, settings, 1, 1, limits).best(10, {});
    partial += answer.plan.empty() || answer.plan.size() == 10 ? 0 : 1;
    filled += answer.stopped != Stop::none && answer.plan.size() == 10 ? 1 : 0;
  }
  EXPECT_GT(filled, 5);
  EXPECT_LT(partial, filled);
}

}  // namespace
}  // namespace oddsmith::testing
