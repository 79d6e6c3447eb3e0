#include "api/policy/policy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "api/conclusion.hpp"
#include "methods/reference/mip/formats.hpp"
#include "policy/export/scenario_program.hpp"
#include "policy/methods.hpp"
#include "policy/model/assessment.hpp"
#include "policy/read/read.hpp"
#include "policy/testbed.hpp"

namespace oddsmith {
namespace {

using policy::Problem;

const policy::Method& method_named(std::string_view name) {
  std::string known;
  for (const policy::Method& method : policy::methods()) {
    if (method.name == name) return method;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", method.name);
  }
  throw usage_error(fmt::format("there is no method '{}' for policies; they are {}", name, known));
}

Problem read(const Source& model, const Job& job) {
  if (job.options().budget) {
    throw usage_error("a multi-stage model has no --budget; state one in it with require/1");
  }
  const auto warn = [&job](const Location& where, const std::string& text) {
    job.warn(where, text);
  };
  return policy::read_problem(model, warn, job.limits());
}

/// The search stops early enough to check and print its policy within the time limit, but keeps at
/// least a fifth of the time. The costs are about twice those on an idle machine.
double seconds_to_search(const Problem& problem, const Job& job) {
  constexpr double step_seconds = 1e-8;
  constexpr double cell_seconds = 3e-7;
  const std::optional<double> limit = job.options().time_limit;
  if (!limit) return INFINITY;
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

/// A problem on its way to a method.
struct PolicyRun {
  PolicyRun(const Source& model, const Job& job, bool seeks_policy = false)
      : problem(read(model, job)),
        constant(seeks_policy ? policy::take_constant(problem) : 0),
        goal(policy::make_goal(problem, job.limits())),
        limits(job.limits(), seeks_policy ? seconds_to_search(problem, job) : INFINITY),
        search{problem, goal, job.tuning().policy, limits, job.options().all, incumbent} {
    incumbent.bound = goal.highest;
  }

  /// As the model states it.
  [[nodiscard]] double stated(double value) const {
    return problem.sign * (constant + value) + 0.0;
  }

  Problem problem;
  double constant;  ///< What the objective is worth besides that of `problem`.
  policy::Goal goal;
  Limits limits;
  policy::Incumbent incumbent;
  policy::Search search;
};

/// One rule for each slot, without its value. Fills in the names of the random variables too.
std::vector<PolicyRule> list_slots(const Problem& problem, std::vector<std::string>& observations) {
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

/// Runs the method, and assesses its policy afresh. A disagreement is our fault, and never an
/// answer.
std::optional<policy::Assessment> search_and_check(const policy::Method& method, PolicyRun& run,
                                                   PolicyResult& result) {
  try {
    within_memory([&] { method.run(run.search); });
  } catch (const LimitReached& limit) {
    result.stopped = stop_name(limit.reason());
  }
  if (!run.incumbent.best) return std::nullopt;
  policy::Assessment fresh = policy::assess(run.problem, *run.incumbent.best);
  const double allowed = 1e-9 * fresh.magnitude + 1e-12 * (run.goal.highest - run.goal.lowest);
  bool holds = fresh.is_legal && std::abs(fresh.objective - run.incumbent.value) <= allowed;
  for (std::size_t i = 0; i < fresh.chances.size(); ++i)
    holds = holds && fresh.chances[i] >= run.problem.chances[i].threshold - 1e-11;
  if (!holds) throw std::logic_error("the search returned a policy that fails its check");
  return fresh;
}

void describe_policy(const PolicyRun& run, const policy::Policy& best,
                     const policy::Assessment& fresh, PolicyResult& result) {
  for (std::size_t i = 0; i < fresh.chances.size(); ++i) {
    const policy::Chance& chance = run.problem.chances[i];
    result.chances.push_back({chance.text, fresh.chances[i], chance.threshold, {}, true});
  }
  result.policy = list_slots(run.problem, result.observations);
  for (std::size_t i = 0; i < best.size(); ++i) result.policy[i].value = best[i];
  if (run.problem.has_objective) result.objective = run.stated(fresh.objective);
}

Progress progress_of(const PolicyRun& run, double seconds) {
  const policy::Incumbent& incumbent = run.incumbent;
  if (!incumbent.best) return {seconds, {}, run.stated(incumbent.bound), {}};
  const double value = run.stated(incumbent.value);
  const double bound = run.stated(std::max(incumbent.bound, incumbent.value));
  return {seconds, value, bound, relative_gap(bound, value)};
}

/// The first search gives a threshold the benefit of rounding, so its bound holds. Where its policy
/// needed that, a second one does not.
void find_policy(const policy::Method& method, PolicyRun& run, PolicyResult& result) {
  policy::Incumbent& incumbent = run.incumbent;
  std::optional<policy::Assessment> fresh = search_and_check(method, run, result);
  const bool finished = result.stopped.empty();
  if (!fresh && finished) {
    result.status = Status::infeasible;
    return;
  }
  const double first = incumbent.value;
  const double resolution = run.goal.resolution(first);
  const double bound =
      finished ? first + resolution : std::max(incumbent.bound, fresh ? first : incumbent.bound);
  if (fresh && !fresh->keeps_thresholds) {
    run.goal = policy::make_goal(run.problem, Limits(), policy::Doubt::breaks);
    incumbent.best.reset();
    incumbent.count = "0";
    fresh = finished ? search_and_check(method, run, result) : std::nullopt;
  }
  const bool found = fresh && fresh->keeps_thresholds && incumbent.best;
  const bool sure = finished && found && incumbent.value >= first - resolution &&
                    (resolution < run.goal.step || resolution <= run.goal.lightest / 100);
  if (found) {
    describe_policy(run, *incumbent.best, *fresh, result);
    result.status = sure && result.objective ? Status::optimal : Status::feasible;
  }
  if (!sure && result.stopped.empty())
    incumbent.reason = "some policies differ by too little to be told apart";
  if (!run.problem.has_objective) return;
  result.bound = sure ? result.objective : run.stated(bound);
  if (result.objective && result.bound) result.gap = relative_gap(*result.bound, *result.objective);
}

}  // namespace

PolicyResult solve_policy(const Source& model, const Job& job) {
  const policy::Method& method = method_named(job.options().method);
  PolicyRun run(model, job, true);
  if (job.options().on_progress && run.problem.has_objective) {
    run.search.on_node = [&, next = 0.25]() mutable {
      const double now = job.limits().elapsed();
      if (now < next) return;
      next = now + 0.1;
      job.options().on_progress(progress_of(run, now));
    };
  }
  PolicyResult result;
  find_policy(method, run, result);
  if (job.options().all) result.count = run.incumbent.count;
  result.method = run.incumbent.method;
  result.reason = run.incumbent.reason;
  result.stats.nodes = run.incumbent.nodes;
  result.stats.diagram_nodes = run.incumbent.states;
  result.stats.seconds = job.limits().elapsed();
  return result;
}

PolicyResult solve_policy(const Source& model, const Options& options) {
  return within_memory([&] { return solve_policy(model, Job(options)); });
}

bool is_multi_stage(const Source& program, const Options& options) {
  return policy::states_problem(program, Job(options).limits());
}

std::string export_policy(const Source& model, std::string_view format, const Options& options) {
  if (format != "lp" && format != "mps") {
    throw usage_error(fmt::format("a multi-stage model is exported as lp or mps, not {}", format));
  }
  const Job job(options);
  const PolicyRun run(model, job);
  const mip::Program program = policy::scenario_program(run.problem, run.goal, job.limits());
  return format == "lp" ? mip::lp_text(program, job.limits())
                        : mip::mps_text(program, job.limits());
}

PolicyDomains propagate_policy(const Source& model, const Options& options) {
  if (method_named(options.method).name == "induction") {
    throw usage_error("induction does not propagate; use --method gcc or --method scenario");
  }
  const Job job(options);
  const PolicyRun run(model, job);
  PolicyDomains domains;
  domains.values = policy::propagate(run.search, options.method != "scenario");
  if (!domains.values.empty()) domains.slots = list_slots(run.problem, domains.observations);
  return domains;
}

std::string policy_method_summaries() {
  std::string text;
  for (const policy::Method& method : policy::methods()) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : "\n", method.name, method.summary);
  }
  return text;
}

std::vector<Source> chance_testbed(std::uint64_t seed) {
  std::vector<Source> problems;
  problems.reserve(policy::testbed_size);
  for (std::size_t i = 0; i < policy::testbed_size; ++i)
    problems.push_back(policy::testbed_problem(i, seed));
  return problems;
}

}  // namespace oddsmith
