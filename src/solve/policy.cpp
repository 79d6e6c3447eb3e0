#include "solve/policy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "policy/model/problem.hpp"
#include "policy/read/read.hpp"
#include "solve/conclude.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

policy::Problem read_policy_problem(const Source& model, const Job& job) {
  if (job.options().budget) {
    throw usage_error(
        "a multi-stage model has no " FLAG("--budget") "; state one in it with require/1");
  }
  if (!job.options().functions.empty() || !job.options().library_folders.empty())
    throw usage_error("a multi-stage model takes no functions or " FLAG(
        "--library-path") "; write its facts in a file, and consult that");
  const auto warn = [&job](const Location& where, const std::string& text) {
    job.warn(where, text);
  };
  return policy::read_problem(model, warn, job.limits());
}

/// The search stops early enough to check and print its policy within the time limit, but keeps at
/// least a fifth of the time. The costs are about twice those on an idle machine.
double seconds_to_search(const policy::Problem& problem, const Job& job) {
  constexpr double step_seconds = 1e-8;
  constexpr double cell_seconds = 3e-7;
  const std::optional<double> limit = job.options().time_limit;
  if (!limit) return INFINITY;
  if (problem.unlisted) return 0.8 * job.limits().seconds_left();
  double cells = 0;  // Of the printed rules: a name, a value and the observations.
  double seen = 0;
  for (const policy::Variable& variable : problem.variables) {
    if (variable.is_decision) {
      cells += static_cast<double>(variable.histories) * (2 + seen);
    } else {
      ++seen;
    }
  }
  const double finish = step_seconds * policy::assessment_steps(problem) + cell_seconds * cells;
  const double left = std::max(0.0, *limit - job.limits().elapsed());
  return std::clamp(left + tolerated_overrun - finish, left / 5, left);
}

/// Runs the method, and assesses its policy afresh. A disagreement is our fault, and never an
/// answer.
std::optional<policy::Assessment> search_and_check(const policy::Method& method, PolicyRun& run,
                                                   PolicyResult& result) {
  result.stopped = stop_name(attempt([&] { method.run(run.search); }));
  if (!run.incumbent.best()) return std::nullopt;
  policy::Assessment fresh = policy::assess(run.problem, *run.incumbent.best(), Limits());
  const double allowed = 1e-9 * fresh.magnitude + 1e-12 * (run.goal.highest - run.goal.lowest);
  bool holds = fresh.is_legal && std::abs(fresh.objective - run.incumbent.value()) <= allowed;
  for (std::size_t i = 0; i < fresh.chances.size(); ++i)
    holds = holds && fresh.chances[i] >= run.problem.chances[i].threshold - 1e-11;
  if (!holds) throw std::logic_error("the search returned a policy that fails its check");
  return fresh;
}

/// Level by level.
void list_states(const policy::Problem& problem, const policy::Policy& best, PolicyResult& result) {
  for (const policy::Variable& variable : problem.variables) {
    if (!variable.is_decision) result.observations.push_back(variable.name);
  }
  std::vector<std::uint32_t> order{best.first()};
  std::map<std::uint32_t, std::size_t> places;
  const auto place_of = [&](std::uint32_t state) -> std::optional<std::size_t> {
    if (state == policy::none) return std::nullopt;
    if (places.emplace(state, order.size()).second) order.push_back(state);
    return places.at(state);
  };
  while (result.states.size() < order.size()) {
    const std::uint32_t state = order[result.states.size()];
    const policy::Variable& variable = problem.variables[best.variable(state)];
    PolicyState& own =
        result.states.emplace_back(PolicyState{variable.name, variable.is_decision, {}});
    if (variable.is_decision)
      own.next.emplace_back(variable.values[best.choice(state)],
                            place_of(best.after_decision(state)));
    for (std::size_t i = 0; i < variable.probabilities.size(); ++i)
      own.next.emplace_back(variable.values[i], place_of(best.after_seeing(state, i)));
    if (variable.is_decision && result.policy.size() + 1 == result.states.size())
      result.policy.push_back({variable.name, {}, own.next[0].first});
  }
}

void describe_policy(const PolicyRun& run, const policy::Policy& best,
                     const policy::Assessment& fresh, PolicyResult& result) {
  for (std::size_t i = 0; i < fresh.chances.size(); ++i) {
    const policy::Chance& chance = run.problem.chances[i];
    result.chances.push_back({chance.text, fresh.chances[i], chance.threshold, {}, true});
  }
  if (run.problem.unlisted) {
    list_states(run.problem, best, result);
  } else {
    result.policy = list_slots(run.problem, result.observations);
    for (std::size_t i = 0; const policy::Value value : policy::slots_of(run.problem, best))
      result.policy[i++].value = value;
  }
  if (run.problem.has_objective) result.objective = run.stated(fresh.objective);
}

/// The first search gives a threshold the benefit of rounding, so its bound holds. Where its policy
/// needed that, a second one does not.
void find_policy(const policy::Method& method, PolicyRun& run, PolicyResult& result) {
  IncumbentOf<policy::Policy>& incumbent = run.incumbent;
  std::optional<policy::Assessment> fresh = search_and_check(method, run, result);
  const bool finished = result.stopped.empty() && !run.account.is_blurred;
  if (!fresh && finished) return set_status(result, false, true, {}, 1);
  const double first = fresh ? incumbent.value() : 0;
  const double resolution = run.goal.resolution(first);
  const double bound = finished ? first + resolution : incumbent.bound();
  if (fresh && !fresh->keeps_thresholds) {
    run.goal = policy::make_goal(run.problem, Limits(), policy::Doubt::breaks);
    const std::uint64_t nodes =
        std::exchange(incumbent, IncumbentOf<policy::Policy>(bound)).nodes();
    incumbent.count_nodes(nodes);
    run.account.count = "0";
    fresh = finished ? search_and_check(method, run, result) : std::nullopt;
  }
  const bool found = fresh && fresh->keeps_thresholds;
  const bool sure = finished && found && incumbent.value() >= first - resolution &&
                    (resolution < run.goal.step || resolution <= run.goal.lightest / 100);
  if (found) describe_policy(run, incumbent.best().value(), *fresh, result);
  if (!sure && result.stopped.empty() && !run.account.is_blurred)
    run.account.reason = "some policies differ by too little to be told apart";
  const bool has_objective = run.problem.has_objective;
  set_status(result, found, sure && has_objective,
             has_objective ? std::optional(run.stated(bound)) : std::nullopt, run.problem.sign);
}

}  // namespace

PolicyRun::PolicyRun(const Source& model, const Job& job, bool seeks_policy)
    : problem(read_policy_problem(model, job)),
      constant(seeks_policy ? policy::take_constant(problem, job.limits()) : 0),
      goal(policy::make_goal(problem, job.limits())),
      limits(job.limits(), seeks_policy ? seconds_to_search(problem, job) : unlimited),
      incumbent(goal.highest),
      search{problem, goal, job.tuning().policy, limits, job.options().all, incumbent, account} {}

const policy::Method& policy_method(std::string_view name) {
  std::string known;
  for (const policy::Method& method : policy::methods()) {
    if (method.name == name) return method;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", method.name);
  }
  throw usage_error(fmt::format("there is no method '{}' for policies; they are {}", name, known));
}

std::vector<PolicyRule> list_slots(const policy::Problem& problem,
                                   std::vector<std::string>& observations) {
  std::vector<PolicyRule> rules;
  std::vector<const policy::Variable*> seen;
  for (const policy::Variable& variable : problem.variables) {
    if (!variable.is_decision) {
      observations.push_back(variable.name);
      seen.push_back(&variable);
      continue;
    }
    for (std::size_t history = 0; history < variable.histories; ++history) {
      PolicyRule& rule =
          rules.emplace_back(PolicyRule{variable.name, std::vector<std::int64_t>(seen.size())});
      for (std::size_t i = seen.size(), rest = history; i-- > 0; rest /= seen[i]->values.size()) {
        rule.observed[i] = seen[i]->values[rest % seen[i]->values.size()];
      }
    }
  }
  return rules;
}

PolicyResult solve_policy(const Source& model, const Job& job) {
  const policy::Method& method = policy_method(job.options().method);
  PolicyRun run(model, job, true);
  if (run.problem.unlisted &&
      (job.options().all || (method.name != "auto" && method.name != "induction")))
    throw Error(*run.problem.unlisted);
  Reporter reporter(job);
  if (run.problem.has_objective)
    run.search.on_node = [&] { reporter.report(run.incumbent, run.problem.sign, run.constant); };
  PolicyResult result;
  find_policy(method, run, result);
  if (job.options().all) result.count = run.account.count;
  result.method = run.account.method;
  result.reason = run.account.reason;
  result.stats.nodes = run.incumbent.nodes();
  result.stats.diagram_nodes = run.account.states;
  result.stats.seconds = job.limits().elapsed();
  return result;
}

}  // namespace oddsmith
