#include "api/incremental/fallback.hpp"

#include <algorithm>

#include "api/incremental/growing.hpp"
#include "api/searching.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"
#include "methods/reference/incremental/full_diagram.hpp"
#include "methods/thresholds/thresholds.hpp"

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
bool may_be_lazy(const Task& task) {
  const Tuning& tuning = task.job.tuning();
  if (!tuning.incremental.fallback || tuning.compile.representation != Representation::automatic ||
      task.model.constraints.empty())
    return false;
  return std::ranges::any_of(make_goal(task.model, task.negations).rows,
                             [](const Row& row) { return !row.form.events.empty(); });
}

/// A threshold is sometimes settled by a corner of a program that takes long to compile. Looking
/// for that costs two short turns, and only a program of some size can be worth them. Returns
/// whether the lazy turn, if it comes to one, ends with a proof.
bool try_a_shortcut(const Task& task, std::optional<LazyTurn>& turn) {
  constexpr double seconds = 0.01;
  constexpr std::size_t least_literals = 100;
  if (task.model.formula.literal_count() < least_literals) return false;
  try {
    within_memory([&] {
      const Limits limits(task.job.limits(), seconds);
      const Goal goal = make_goal(task.model, task.negations);
      static_cast<void>(compile(task.model, goal.events, task.job.tuning().compile, limits));
    });
    return false;
  } catch (const Error&) {
    task.job.limits().check();
  }
  try {
    return turn.emplace(task).search(seconds);
  } catch (const Unfit&) {
    return false;
  }
}

/// Runs `exact`. If a limit stops it with no strategy or a worse one, the lazy turn's is reported.
Result keep_the_better(const Task& task, const std::function<Result(const Task&)>& exact,
                       LazyTurn& turn) {
  Result result;
  try {
    result = exact(task);
    if (result.stopped.empty() || !turn.beats(result)) return result;
  } catch (const LimitReached& limit) {
    if (limit.reason() == Stop::memory) throw;  // Sampling may still have all the time.
    if (limit.reason() == Stop::time) turn.search_past_limit();
    result.status = Status::unknown;
    result.stopped = stop_name(limit.reason());
    if (!turn.beats(result)) throw;
  }
  result = std::move(turn).report(result);
  result.reason = "no other search found as good a strategy within the limit";
  return result;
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
  if (!may_be_lazy(task)) return exact(task);
  std::optional<LazyTurn> turn;
  if (try_a_shortcut(task, turn) && turn) {
    Result result = std::move(*turn).report({});
    result.reason = "a small part of the program settles the thresholds";
    return result;
  }
  try {
    return turn ? keep_the_better(task, exact, *turn) : exact(task);
  } catch (const Error& error) {
    if (error.kind() != "DiagramLimit") throw;
    std::optional<Result> lazy;
    try {
      lazy = search_growing(task, lazy_name);
    } catch (const Unfit&) {
      throw error;
    }
    // If its diagrams were too large as well, before it got anywhere, the first error says more.
    if (lazy->stopped == too_large && lazy->strategy.empty()) throw;
    lazy->reason = "the whole program is too large to compile";
    return std::move(*lazy);
  }
}

}  // namespace oddsmith
