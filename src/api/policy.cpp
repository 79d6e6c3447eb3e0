#include "api/policy.hpp"

#include <fmt/core.h>

#include "methods/reference/mip/program.hpp"
#include "policy/methods.hpp"
#include "policy/read/read.hpp"
#include "policy/testbed.hpp"
#include "read/graphical/graphical.hpp"
#include "solve/influence.hpp"
#include "solve/policy.hpp"
#include "support/error.hpp"

namespace oddsmith {

PolicyResult solve_policy(const Source& model, const Options& options) {
  return within_memory([&] { return solve_policy(model, Job(options)); });
}

InfluenceResult solve_influence(const InfluenceProblem& problem, const Options& options) {
  return within_memory([&] { return solve_influence(problem, Job(options)); });
}

bool is_graphical_model(const Source& source) { return !graphical::format_of(source.name).empty(); }

bool is_multi_stage(const Source& program, const Options& options) {
  return policy::states_problem(program, Job(options).limits());
}

std::string export_policy(const Source& model, std::string_view format, const Options& options) {
  if (format != "lp" && format != "mps") {
    throw usage_error(fmt::format("a multi-stage model is exported as lp or mps, not {}", format));
  }
  const Job job(options);
  const PolicyRun run(model, job);
  if (run.problem.unlisted) throw Error(*run.problem.unlisted);
  const mip::Program program = policy::scenario_program(run.problem, run.goal, job.limits());
  return format == "lp" ? mip::lp_text(program, job.limits())
                        : mip::mps_text(program, job.limits());
}

PolicyDomains propagate_policy(const Source& model, const Options& options) {
  if (const std::string_view name = policy_method(options.method).name;
      name == "induction" || name == "mip") {
    throw usage_error(options.method + " does not propagate; use " FLAG("--method gcc") " or " FLAG(
                                           "--method scenario"));
  }
  const Job job(options);
  const PolicyRun run(model, job);
  if (run.problem.unlisted) throw Error(*run.problem.unlisted);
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
