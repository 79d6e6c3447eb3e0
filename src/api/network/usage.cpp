#include "api/network/usage.hpp"

#include <fmt/core.h>

#include <cmath>

#include "api/methods.hpp"
#include "api/network/planner.hpp"
#include "api/network/pose.hpp"
#include "methods/reference/cp/heuristics/order.hpp"

namespace oddsmith {
namespace {

void require(bool sound, const char* message) {
  if (!sound) throw usage_error(message);
}

}  // namespace

void check_usage(NetworkTask task, const NetworkProblem& asked, const Options& options) {
  require(options.method != clusters_name,
          "clusters cannot be asked for by name; leave out --method, and auto picks it for "
          "spread on an undirected network where it pays");
  static_cast<void>(find_method(options.method));
  require(!options.all, "the network problems do not list every strategy");
  const bool has_budget = asked.budget || options.budget;
  const bool seeds = task == NetworkTask::spread || task == NetworkTask::mine;
  const bool scores = is_set(asked.strategy);
  require(asked.budget.value_or(0) >= 0, "the budget must be at least 0");
  require(!asked.cost.empty() || std::floor(asked.budget.value_or(0)) == asked.budget.value_or(0),
          "without --cost, --budget counts choices and takes a whole number");
  require(std::isfinite(asked.at_least.value_or(0) + asked.threshold),
          "the value to reach must be a finite number");
  require(asked.adoption >= 0 && asked.adoption <= 1, "--adoption must be from 0 to 1");
  require(seeds || !asked.linear_threshold, "the linear threshold model is for spread and mine");
  require(
      !scores || !(is_set(asked.force) || is_set(asked.forbid) || asked.at_least),
      "--strategy scores a plan as it is, so --force, --forbid and --at-least do not go with it");
  require(task != NetworkTask::reinforce || (is_set(asked.sources) && !asked.reinforced.empty()),
          "reinforce needs --sources and --reinforced");
  require(task != NetworkTask::sparsify || is_set(asked.pairs), "sparsify needs --pairs");
  if (task == NetworkTask::mine) {
    require(is_set(asked.transactions), "mine needs --transactions");
    require(asked.min_support > 0, "--min-support must be at least 1");
    require(!scores && !is_set(asked.force) && !asked.at_least && !asked.curve,
            "mine takes no --strategy, --force, --at-least or --curve");
  } else {
    require(has_budget || scores || asked.at_least,
            "pass --budget K, or else --at-least VALUE or --strategy FILE");
  }
}

void blame_options_for_thresholds(const Job& job) {
  const auto blame = [](const char* option, const char* remedy) {
    return usage_error(
        fmt::format("{} needs edges that work independently, and under --model lt those into one "
                    "node do not; {}",
                    option, remedy));
  };
  if (job.tuning().compile.representation == Representation::network)
    throw blame("diagram=network", "leave that option out");
  const std::string& method = job.options().method;
  const bool branches = method.starts_with("scmd-") || method.starts_with("cp-");
  if (branches && cp::needs_network(job.tuning().branch.heuristic))
    throw blame("this branch.heuristic", "choose top, bottom, derivative or random");
}

}  // namespace oddsmith
