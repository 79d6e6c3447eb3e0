#include "api/searching.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "api/evidence.hpp"
#include "api/reuse/carryover.hpp"
#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"
#include "methods/trim.hpp"

namespace oddsmith {
namespace {

struct ListFull {};

/// A search that may also fill in the result's list of solutions.
using Search = std::function<void(SearchJob&, Result&)>;

void run_search(const Search& method, SearchJob& search, const Model& model, Result& result) {
  try {
    within_memory([&] { method(search, result); });
  } catch (const LimitReached& limit) {
    result.stopped = stop_name(limit.reason());
  } catch (const ListFull&) {
    result.stopped = "list limit";
  } catch (const Unfit& unfit) {
    const bool has_remedy = unfit.message().find("; ") != std::string::npos;
    throw Unfit(unfit.message() + (has_remedy ? "" : "; try --method auto"),
                unfit.where().file.empty() ? Location{model.name, 1, 1} : unfit.where());
  }
  result.method = search.method;
  result.reason = search.reason;
  result.stats.nodes = search.incumbent.nodes();
}

/// Printing a list takes about as much memory again as holding it, and longer than finding it.
void require_room_to_print(std::size_t atoms, const Job& job) {
  constexpr std::size_t atom_bytes = 130;
  constexpr double atom_seconds = 7e-7;
  job.limits().reserve(atoms * atom_bytes);
  const double end = job.limits().elapsed() + atom_seconds * static_cast<double>(atoms);
  if (end > job.options().time_limit.value_or(end) + tolerated_overrun)
    throw LimitReached(Stop::time);
}

Result conduct(const Task& task, const Prepared& prepared, const Search& method) {
  const Model& model = task.model;
  const Job& job = task.job;
  if (prepared.compiled.evidence && !prepared.compiled.evidence_has_decisions) {
    const Strategy any(prepared.goal.decision_count);
    if (!event_chances(prepared.compiled, any)) throw inconsistent_evidence(task.loaded, any, job);
  }
  const double sign = model.minimize ? -1 : 1;
  Workers workers(job.options().threads);
  const SearchContext context{job.tuning().compile, job.tuning().search, job.limits(), workers};
  Trader trader(task);
  const auto report = progress_watcher(job, sign);
  Incumbent incumbent(prepared.goal.objective, [&](const Incumbent& now) {
    trader.trade(incumbent);
    if (report) report(now);
  });
  trader.trade(incumbent);
  SearchJob search{prepared.compiled, prepared.goal, context, incumbent};
  Result result;
  record_circuit(prepared.compiled, result.stats);
  run_search(method, search, model, result);

  const bool proved = incumbent.settled() && (result.stopped.empty() || !result.solutions);
  if (proved) result.stopped.clear();
  const std::optional<Strategy>& best = incumbent.best();
  const bool has_strategy = best && !trader.outdone(incumbent);
  if (best && has_strategy) {
    Strategy strategy = *best;
    if (result.stopped.empty()) trim(search, strategy);
    const bool feasible = describe(prepared, strategy, result) && result.status == Status::feasible;
    confirm(feasible, sign * result.objective.value_or(0), incumbent.value(),
            prepared.goal.objective);
  }
  conclude(model, incumbent, proved, has_strategy, result);
  return result;
}

}  // namespace

Prepared prepare(const Task& task) {
  Goal goal = make_goal(task.model, task.negations);
  const Job& job = task.job;
  Compiled compiled = job.carryover != nullptr
                          ? job.carryover->circuit(task, goal)
                          : compile(task.model, goal.events, job.tuning().compile, job.limits());
  return {task.model, std::move(goal), std::move(compiled)};
}

std::function<void(const Incumbent&)> progress_watcher(const Job& job, double sign) {
  if (!job.options().on_progress) return {};
  return [&job, sign, next = 0.25](const Incumbent& incumbent) mutable {
    Progress progress{job.limits().elapsed(), {}, sign * incumbent.bound(), {}};
    if (progress.seconds < next || incumbent.settled()) return;
    next = progress.seconds + 0.1;
    if (incumbent.best()) {
      progress.objective = sign * incumbent.value();
      progress.gap = relative_gap(incumbent.bound(), incumbent.value());
    }
    job.options().on_progress(progress);
  };
}

Result list_strategies(const Task& task, const Prepared& prepared, const Lister& lister) {
  return conduct(task, prepared, [&](SearchJob& search, Result& result) {
    auto& solutions = result.solutions.emplace();
    std::size_t listed = 0;
    lister(search, [&](const Strategy& found) {
      const std::size_t before = std::exchange(listed, listed + 1 + std::ranges::count(found, 1));
      if (listed > task.job.tuning().max_listed) throw ListFull();
      if (listed >> 16U != before >> 16U) require_room_to_print(listed, task.job);
      if (!search.goal.keeps_direct_rows(found))
        throw std::logic_error("the search listed a strategy that fails its check");
      solutions.push_back(names_of(task.model, found));
    });
  });
}

Result search_circuit(const Task& task, const Prepared& prepared,
                      const std::function<void(SearchJob&)>& method, const Lister& lister) {
  if (task.job.options().all) return list_strategies(task, prepared, lister);
  return conduct(task, prepared, [&](SearchJob& search, Result& /*result*/) {
    offer_if_feasible(search, Strategy(search.goal.decision_count));
    method(search);
  });
}

}  // namespace oddsmith
