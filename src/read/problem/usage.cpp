#include <cmath>

#include "read/problem/pose.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

void require(bool sound, const char* message) {
  if (!sound) throw usage_error(message);
}

}  // namespace

void check_usage(NetworkTask task, const NetworkProblem& asked, const Options& options) {
  require(!options.all, "the network problems do not list every strategy");
  const bool has_budget = asked.budget || options.budget;
  const bool seeds = chooses_seeds(task);
  const bool scores = is_set(asked.strategy);
  require(asked.budget.value_or(0) >= 0, "the budget must be at least 0");
  require(
      !asked.cost.empty() || std::floor(asked.budget.value_or(0)) == asked.budget.value_or(0),
      "without " FLAG("--cost") ", " FLAG("--budget") " counts choices and takes a whole number");
  require(std::isfinite(asked.at_least.value_or(0) + asked.threshold),
          "the value to reach must be a finite number");
  require(asked.adoption >= 0 && asked.adoption <= 1, FLAG("--adoption") " must be from 0 to 1");
  require(seeds || !asked.linear_threshold, "the linear threshold model is for spread and mine");
  require(!scores || !(is_set(asked.force) || is_set(asked.forbid) || asked.at_least),
          FLAG("--strategy") " scores a plan as it is, so " FLAG("--force") ", " FLAG(
              "--forbid") " and " FLAG("--at-least") " do not go with it");
  require(task != NetworkTask::reinforce || (is_set(asked.sources) && !asked.reinforced.empty()),
          "reinforce needs " FLAG("--sources") " and " FLAG("--reinforced"));
  require(task != NetworkTask::sparsify || is_set(asked.pairs), "sparsify needs " FLAG("--pairs"));
  if (task == NetworkTask::mine) {
    require(is_set(asked.transactions), "mine needs " FLAG("--transactions"));
    require(asked.min_support > 0, FLAG("--min-support") " must be at least 1");
    require(!scores && !is_set(asked.force) && !asked.at_least && !asked.curve,
            "mine takes no " FLAG("--strategy") ", " FLAG("--force") ", " FLAG(
                "--at-least") " or " FLAG("--curve"));
  } else {
    require(has_budget || scores || asked.at_least,
            "pass " FLAG("--budget K") ", or else " FLAG("--at-least VALUE") " or " FLAG(
                "--strategy FILE"));
  }
}

}  // namespace oddsmith
