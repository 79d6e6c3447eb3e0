#include "api/network/mining.hpp"

#include <algorithm>

#include "api/mine.hpp"
#include "api/network/formula.hpp"
#include "api/network/planner.hpp"
#include "api/network/step.hpp"
#include "compile/unfit.hpp"

namespace oddsmith {

Mined mine_seed_sets(const Posed& posed, const NetworkProblem& asked, double budget,
                     const std::string& name, const Job& job) {
  if (const std::optional<std::string> obstacle = circuit_obstacle(posed.problem, job)) {
    throw Unfit(*obstacle +
                    ", and mine does not sample; use a part of the network, or raise --set "
                    "sampling.max-width",
                {name, 1, 1});
  }
  Model model = network_model(posed.problem, name, job.limits());
  model.queries.clear();
  model.constraints.push_back({model.objective.value_or(Sum()), asked.threshold});
  model.objective.reset();
  if (budget < unlimited)
    model.constraints.push_back({cost_sum(model, posed.problem), -unlimited, budget});
  Mined mined{mine(model, Itemsets{posed.transactions, asked.min_support}, job), {}};
  if (mined.result.solutions) {
    for (const std::vector<std::string>& set : *mined.result.solutions)
      mined.sets.push_back(plan_of(set));
  }
  std::ranges::sort(mined.sets, [](const sampling::Plan& a, const sampling::Plan& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  mined.result.solutions.reset();
  mined.result.strategy.clear();
  mined.result.constraints.clear();
  return mined;
}

}  // namespace oddsmith
