#include <cmath>

#include "read/problem/task.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

void require(bool sound, const char* message) {
  if (!sound) throw usage_error(message);
}

void check_choices(NetworkTask task, const NetworkProblem& asked) {
  const bool raises = task == NetworkTask::reinforce || task == NetworkTask::reliability;
  const bool has_upgrades = is_set(asked.upgrades);
  require(raises || !has_upgrades, FLAG("--upgrades") " is for reinforce and reliability");
  require(!has_upgrades || (asked.reinforced.empty() && asked.cost.empty()),
          FLAG("--upgrades") " has the probabilities and the costs, so " FLAG(
              "--reinforced") " and " FLAG("--cost") " do not go with it");
  require(asked.node_reinforced.empty() || raises || task == NetworkTask::sparsify,
          FLAG("--node-reinforced") " is for reinforce, sparsify and reliability");
  require(asked.node_reinforced.empty() || !asked.node_probability.empty(),
          FLAG("--node-reinforced") " needs " FLAG(
              "--node-probability") ", the chance that a node stands as it is");
  require(asked.node_cost.empty() || !asked.node_reinforced.empty(),
          FLAG("--node-cost") " goes with " FLAG("--node-reinforced"));
  require(!raises || asked.cost.empty() || !asked.reinforced.empty(),
          FLAG("--cost") " is that of an edge, and goes with " FLAG("--reinforced"));
}

void check_goal(NetworkTask task, const NetworkProblem& asked) {
  const bool has_pairs = is_set(asked.pairs);
  require(task != NetworkTask::reinforce || is_set(asked.sources) || has_pairs,
          "reinforce needs " FLAG("--sources") " or " FLAG("--pairs"));
  require(!has_pairs || !(is_set(asked.sources) || is_set(asked.targets)),
          FLAG("--pairs") " takes the place of " FLAG("--sources") " and " FLAG("--targets"));
  require(!has_pairs || task == NetworkTask::reinforce || task == NetworkTask::sparsify,
          FLAG("--pairs") " is for reinforce and sparsify");
  require(task != NetworkTask::block || is_set(asked.sources), "block needs " FLAG("--sources"));
  require(task != NetworkTask::block || !asked.at_least, "block takes no " FLAG("--at-least"));
  require(task == NetworkTask::reliability || !is_set(asked.terminals),
          FLAG("--terminals") " is for reliability");
  require(task != NetworkTask::reliability ||
              !(is_set(asked.sources) || is_set(asked.targets) || !asked.weight.empty()),
          "reliability takes " FLAG("--terminals") ", and no sources, targets or weights");
  require(asked.requirements.empty() ||
              ((task == NetworkTask::spread || task == NetworkTask::reinforce) && !has_pairs),
          FLAG("--require") " and " FLAG(
              "--require-share") " are for spread, and for reinforce with " FLAG("--sources"));
  for (const Requirement& each : asked.requirements) {
    require(is_set(each.nodes), "a requirement needs nodes");
    require(each.level >= 0 && each.level <= 1,
            FLAG("--require") " and " FLAG("--require-share") " take a number from 0 to 1");
  }
  require(asked.cvar.value_or(1) >= 1e-5 && asked.cvar.value_or(1) <= 1,
          FLAG("--cvar") " takes a share of the worlds, from 0.00001 to 1, such as 0.05");
  require(!asked.cvar || (task != NetworkTask::reliability && task != NetworkTask::mine),
          FLAG("--cvar") " is not for reliability or mine");
  require(asked.scenarios.empty() || asked.scenarios_file.empty(),
          FLAG("--scenario") " and " FLAG("--scenarios") " exclude each other");
}

}  // namespace

void check_usage(NetworkTask task, const NetworkProblem& asked, const Options& options) {
  require(!options.all, "the network problems do not list every strategy");
  const bool has_budget = asked.budget || options.budget;
  const bool seeds = chooses_seeds(task);
  const bool scores = is_set(asked.strategy);
  require(asked.budget.value_or(0) >= 0, "the budget must be at least 0");
  const bool has_costs = !asked.cost.empty() || !asked.node_cost.empty() || is_set(asked.upgrades);
  const bool can_raise =
      !asked.reinforced.empty() || !asked.node_reinforced.empty() || is_set(asked.upgrades);
  require(
      has_costs || std::floor(asked.budget.value_or(0)) == asked.budget.value_or(0),
      "without " FLAG("--cost") ", " FLAG("--budget") " counts choices and takes a whole number");
  require(std::isfinite(asked.at_least.value_or(0) + asked.threshold),
          "the value to reach must be a finite number");
  require(asked.adoption >= 0 && asked.adoption <= 1, FLAG("--adoption") " must be from 0 to 1");
  require(seeds || !asked.linear_threshold, "the linear threshold model is for spread and mine");
  require(!scores || !(is_set(asked.force) || is_set(asked.forbid) || asked.at_least),
          FLAG("--strategy") " scores a plan as it is, so " FLAG("--force") ", " FLAG(
              "--forbid") " and " FLAG("--at-least") " do not go with it");
  check_choices(task, asked);
  check_goal(task, asked);
  require(asked.cvar.value_or(1) == 1 || options.method == "auto" || options.method == "sampling",
          FLAG("--cvar") " works on samples, so leave out " FLAG("--method"));
  const bool only_evaluates = task == NetworkTask::reliability && !can_raise;
  require(can_raise || (task != NetworkTask::reinforce &&
                        !(only_evaluates &&
                          (has_budget || scores || asked.at_least || asked.curve ||
                           asked.importance || is_set(asked.force) || is_set(asked.forbid)))),
          "a plan needs " FLAG("--reinforced") ", " FLAG("--upgrades") " or " FLAG(
              "--node-reinforced"));
  require(task != NetworkTask::sparsify || is_set(asked.pairs), "sparsify needs " FLAG("--pairs"));
  if (task == NetworkTask::mine) {
    require(is_set(asked.transactions), "mine needs " FLAG("--transactions"));
    require(!asked.importance, "mine takes no " FLAG("--importance"));
    require(asked.min_support > 0, FLAG("--min-support") " must be at least 1");
    require(!scores && !is_set(asked.force) && !asked.at_least && !asked.curve,
            "mine takes no " FLAG("--strategy") ", " FLAG("--force") ", " FLAG(
                "--at-least") " or " FLAG("--curve"));
  } else {
    require(has_budget || scores || asked.at_least || only_evaluates,
            "pass " FLAG("--budget K") ", or else " FLAG("--at-least VALUE") " or " FLAG(
                "--strategy FILE"));
  }
}

}  // namespace oddsmith
