#include "search/methods.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compile/tabulate.hpp"
#include "compile/unfit.hpp"
#include "search/automatic.hpp"
#include "search/branching/gains.hpp"
#include "search/branching/intervals.hpp"
#include "search/branching/tree.hpp"
#include "search/fronts/goals.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

void run_fronts(SearchJob& job) {
  job.method = fronts_name;
  if (!fronts::has_one_uncertain_sum(job.goal)) {
    throw Unfit("the fronts method needs all probabilities in the objective or in one bound");
  }
  if (job.compiled.network)
    return fronts::solve(*job.compiled.network, job.goal, job.context, job.standing);
  const auto tables = tabulate_events(job.compiled, job.goal.decision_count, job.context.limits);
  if (!tables)
    throw Unfit("the fronts method needs a network, or events that each depend on few decisions");
  fronts::solve(*tables, job.goal, job.context, job.standing);
}

void run_sources(SearchJob& job) {
  job.method = sources_name;
  const auto relaxation = branching::coverage_relaxation(job.compiled, job.goal, job.context);
  if (!relaxation) throw Unfit("the sources method needs decisions that only choose sources");
  branching::Tree(job.goal, *relaxation, job.context.limits, job.standing).run();
}

void run_general(SearchJob& job) {
  job.method = general_name;
  const auto relaxation = branching::interval_relaxation(job.compiled, job.goal, job.context);
  branching::Tree(job.goal, *relaxation, job.context.limits, job.standing).run();
}

constexpr std::array table{
    Method{"auto", "the default; picks from the problem's structure", &run_automatic},
    Method{fronts_name, "dynamic programming on a network, for any choice of links", &run_fronts},
    Method{sources_name, "submodular branch and bound, for choosing sources", &run_sources},
    Method{general_name, "interval branch and bound, for any problem", &run_general},
};

}  // namespace

std::span<const Method> methods() { return table; }

const Method& find_method(std::string_view name) {
  std::string names;
  for (const Method& method : table) {
    if (method.name == name) return method;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", method.name);
  }
  throw usage_error(fmt::format("there is no method '{}'; choose from {}", name, names));
}

void enumerate(SearchJob& job, const std::function<void(const Strategy&)>& collector) {
  job.method = general_name;
  job.reason = "every feasible strategy is wanted";
  auto relaxation = branching::coverage_relaxation(job.compiled, job.goal, job.context);
  if (!relaxation) relaxation = branching::interval_relaxation(job.compiled, job.goal, job.context);
  branching::Tree(job.goal, *relaxation, job.context.limits, job.standing, collector).run();
}

}  // namespace oddsmith
