#include "methods/methods.hpp"

#include "compile/tabulate.hpp"
#include "compile/unfit.hpp"
#include "methods/branching/gains.hpp"
#include "methods/branching/intervals.hpp"
#include "methods/branching/tree.hpp"
#include "methods/fronts/goals.hpp"

namespace oddsmith {

void run_fronts(SearchJob& job) {
  job.method = fronts_name;
  if (!fronts::has_one_uncertain_sum(job.goal)) {
    throw Unfit("the fronts method needs all probabilities in the objective or in one bound");
  }
  if (job.compiled.network)
    return fronts::solve(*job.compiled.network, job.goal, job.context, job.incumbent);
  const auto tables = tabulate_events(job.compiled, job.goal.decision_count, job.context.limits);
  if (!tables)
    throw Unfit("the fronts method needs a network, or events that each depend on few decisions");
  fronts::solve(*tables, job.goal, job.context, job.incumbent);
}

void run_sources(SearchJob& job) {
  job.method = sources_name;
  const auto relaxation = branching::coverage_relaxation(job.compiled, job.goal, job.context);
  if (!relaxation) throw Unfit("the sources method needs decisions that only choose sources");
  branching::Tree(job.goal, *relaxation, job.context.limits, job.incumbent).run();
}

void run_general(SearchJob& job) {
  job.method = general_name;
  const auto relaxation = branching::interval_relaxation(job.compiled, job.goal, job.context);
  branching::Tree(job.goal, *relaxation, job.context.limits, job.incumbent).run();
}

void enumerate(SearchJob& job, const std::function<void(const Strategy&)>& collector) {
  job.method = general_name;
  job.reason = "every feasible strategy is wanted";
  auto relaxation = branching::coverage_relaxation(job.compiled, job.goal, job.context);
  if (!relaxation) relaxation = branching::interval_relaxation(job.compiled, job.goal, job.context);
  branching::Tree(job.goal, *relaxation, job.context.limits, job.incumbent, collector).run();
}

}  // namespace oddsmith
