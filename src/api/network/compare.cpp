#include "api/network/compare.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith {
namespace {

using sampling::Plan;

/// The costs' grain or, if that is too fine, the next of 1, 2, 5, 10, 20 and so on.
double curve_step(const Posed& posed, double budget, std::size_t most_points) {
  const double grain = posed.problem.cost_grain();
  const double least = (budget - posed.forced_cost) / static_cast<double>(most_points);
  if (grain >= least) return grain;
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::vector<double> curve_budgets(const Posed& posed, double budget, std::size_t most_points) {
  const double top =
      std::min(budget, posed.forced_cost + posed.problem.cost(posed.problem.every_choice()));
  const double step = curve_step(posed, top, most_points);
  std::vector<double> budgets;
  for (int i = 0; step > 0 && !sampling::affords(posed.forced_cost + i * step, top); ++i) {
    const double next = posed.forced_cost + i * step;
    budgets.push_back(step >= 1e-6 && next < 1e9 ? std::round(next * 1e6) / 1e6 : next);
  }
  budgets.push_back(budget);
  return budgets;
}

/// A seed's degree is that of its node, and an edge's the sum of those of its ends.
Plan by_degree(const sampling::Problem& problem, double budget) {
  std::vector<std::uint64_t> degree(problem.vertices);
  for (const sampling::Link& link : problem.links) {
    ++degree[link.from];
    if (link.two_way || !problem.chooses_seeds) ++degree[link.to];
  }
  std::vector<std::uint64_t> score(problem.costs.size());
  for (const sampling::Link& link : problem.links) {
    if (link.choice == sampling::no_choice) continue;
    score[link.choice] = degree[link.to] + (problem.chooses_seeds ? 0 : degree[link.from]);
  }
  Plan order = problem.every_choice();
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::uint32_t choice) { return score[choice]; });
  Plan plan;
  double spent = 0;
  for (const std::uint32_t choice : order) {
    if (!sampling::affords(budget, spent + problem.costs[choice])) continue;
    spent += problem.costs[choice];
    plan.push_back(choice);
  }
  return plan;
}

}  // namespace

std::vector<CurvePoint> budget_curve(Planner& planner, const Posed& posed, double budget,
                                     const Outcome* known, std::size_t most_points, double seconds,
                                     const Limits& limits) {
  const std::vector<double> budgets = curve_budgets(posed, budget, most_points);
  const Limits clock(limits, seconds);
  const auto point = [](double at, const Outcome& outcome) {
    return CurvePoint{at, outcome.worth, outcome.result.bound.value_or(outcome.worth.value)};
  };
  std::vector<CurvePoint> curve;
  Plan last;
  try {
    for (std::size_t i = 0; i + (known != nullptr ? 1 : 0) < budgets.size(); ++i) {
      clock.check();
      const double slice = (seconds - clock.elapsed()) / static_cast<double>(budgets.size() - i);
      const double share = std::clamp(3.0 / static_cast<double>(budgets.size()), 0.05, 0.5);
      const Outcome outcome =
          planner.best(std::max(0.0, budgets[i] - posed.forced_cost), last, {slice, share});
      last = outcome.plan.value_or(last);
      curve.push_back(point(budgets[i], outcome));
    }
  } catch (const LimitReached&) {
    // The points that there was no time for are left out.
  }
  if (known != nullptr) curve.push_back(point(budget, *known));
  return curve;
}

std::vector<Picture::Rival> rivals(Planner& planner, const Posed& posed, double budget,
                                   const Outcome& own, double seconds, const Limits& limits) {
  const Limits clock(limits, seconds);
  const double left = std::max(0.0, budget - posed.forced_cost);
  std::vector<Picture::Rival> found;
  const auto add = [&](const char* name, const Plan& plan) {
    const bool same = own.plan && posed.problem.marks(plan) == posed.problem.marks(*own.plan);
    found.insert(found.begin(),
                 {name, same ? own.worth : planner.score(plan, {seconds / 4}).worth});
  };
  try {
    clock.check();
    add("By degree", by_degree(posed.problem, left));
    add("Greedy", planner.greedy(left, {seconds / 2}));
  } catch (const LimitReached&) {
    return found;
  }
  return found;
}

}  // namespace oddsmith
