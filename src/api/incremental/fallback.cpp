#include "api/incremental/fallback.hpp"

#include <algorithm>

#include "api/incremental/growing.hpp"
#include "api/searching.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"
#include "incremental/full_diagram.hpp"
#include "search/thresholds/thresholds.hpp"

namespace oddsmith {
namespace {

/// `exhaustive` or `dfs`, on a sentential decision diagram unless another one is asked for.
Result search_full_diagram(const Task& task, std::string_view method) {
  const Job& job = task.job;
  Prepared prepared{task.model, make_goal(task.model, task.negations), {}};
  const GeneralProblem problem(task.model, prepared.goal.events, job.limits());
  std::optional<incremental::Trends> trends;
  if (method == "dfs") trends.emplace(problem, prepared.goal, method);
  CompileSettings settings = job.tuning().compile;
  if (settings.representation == Representation::automatic)
    settings.representation = Representation::sdd;
  prepared.compiled = compile(task.model, prepared.goal.events, settings, job.limits());
  return search_circuit(task, prepared, [&](SearchJob& search) {
    search.method = method;
    if (trends) return incremental::run_dfs(search, *trends, job.tuning().incremental);
    incremental::run_exhaustive(search, incremental::relevant_decisions(problem, prepared.goal));
  });
}

/// Laziness only pays on a threshold. Without one, each strategy needs its exact value.
bool has_threshold(const Task& task) {
  return std::ranges::any_of(make_goal(task.model, task.negations).rows,
                             [](const Row& row) { return !row.form.events.empty(); });
}

}  // namespace

void add_incremental_methods(std::vector<Method>& table) {
  table.push_back({thresholds_name, "branch and bound for a monotone objective under thresholds",
                   [](const Task& task) { return search_circuit(task, &run_thresholds); }});
  const auto add = [&](std::string_view name, std::string_view summary, auto search) {
    table.push_back({name, summary, [=](const Task& task) { return search(task, name); }});
  };
  add("exhaustive", "every strategy in turn, on one SDD", &search_full_diagram);
  add("dfs", "depth-first search on one SDD, for monotone programs", &search_full_diagram);
  add(incremental_name, "likewise, on SDDs that are compiled as it goes", &search_growing);
  add(lazy_name, "likewise, with only as many coins as a threshold needs", &search_growing);
}

Result with_lazy_fallback(const Task& task, const std::function<Result(const Task&)>& exact) {
  try {
    return exact(task);
  } catch (const Error& error) {
    const Tuning& tuning = task.job.tuning();
    if (error.kind() != "DiagramLimit" || !tuning.incremental.fallback ||
        tuning.compile.representation != Representation::automatic || !has_threshold(task))
      throw;
    std::optional<Result> lazy;
    try {
      lazy = search_growing(task, lazy_name);
    } catch (const Unfit&) {
      throw error;
    }
    // If its diagrams were too large as well, before it got anywhere, the first error says more.
    if (lazy->stopped == "diagram limit" && lazy->strategy.empty()) throw;
    lazy->reason = "the whole program is too large to compile";
    return std::move(*lazy);
  }
}

}  // namespace oddsmith
