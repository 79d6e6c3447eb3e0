#include "search/methods.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compile/unfit.hpp"
#include "search/branching/coverage.hpp"
#include "search/branching/intervals.hpp"
#include "search/branching/tree.hpp"
#include "search/fronts/goals.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

constexpr std::string_view fronts_name = "fronts";
constexpr std::string_view sources_name = "sources";
constexpr std::string_view general_name = "branch-and-bound";

void run_fronts(SearchJob& job) {
  job.method = fronts_name;
  if (!job.compiled.network) throw Unfit("the fronts method needs a program that is a network");
  if (!fronts::has_one_uncertain_sum(job.goal)) {
    throw Unfit("the fronts method needs all probabilities in the objective or in one bound");
  }
  fronts::solve(*job.compiled.network, job.goal, job.context, job.standing);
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

void run_auto(SearchJob& job) {
  if (job.compiled.shape == Shape::coverage) {
    job.reason = "the decisions choose sources, so the sums are submodular";
    return run_sources(job);
  }
  job.reason = "the decisions choose links of a network";
  run_fronts(job);
}

constexpr std::array table{
    Method{"auto", "picks from the problem's structure", &run_auto},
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
