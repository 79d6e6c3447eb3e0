#include "api/network/compare.hpp"

#include <algorithm>

#include "api/network/accounts.hpp"
#include "support/memory.hpp"

namespace oddsmith {
namespace {

using sampling::Plan;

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
  return problem.first_that_fit(order, budget);
}

}  // namespace

std::vector<Picture::Rival> rivals(Planner& planner, const Posed& posed, double budget,
                                   const Outcome& own, double seconds, const Limits& limits) {
  const Limits clock(limits, seconds);
  const double left = budget_left(posed, budget);
  std::vector<Picture::Rival> found;
  const auto add = [&](const char* name, const Plan& plan) {
    const bool same = own.plan && posed.problem.marks(plan) == posed.problem.marks(*own.plan);
    found.insert(found.begin(),
                 {name, same ? own.worth : planner.score(plan, {seconds / 4}).worth});
  };
  try {
    within_memory([&] {
      clock.check();
      add("By degree", by_degree(posed.problem, left));
      add("Greedy", planner.greedy(left, {seconds / 2}));
    });
  } catch (const LimitReached&) {
    return found;
  }
  return found;
}

}  // namespace oddsmith
