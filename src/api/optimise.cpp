#include "api/optimise.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "api/describe.hpp"
#include "api/evidence.hpp"
#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"
#include "model/simplify.hpp"
#include "search/methods.hpp"
#include "search/trim.hpp"

namespace oddsmith {
namespace {

double relative_gap(double bound, double objective) {
  if (bound == objective) return 0;
  return std::abs(bound - objective) / std::max(std::abs(bound), std::abs(objective));
}

std::string stop_name(Stop stop) {
  return stop == Stop::time ? "time limit" : stop == Stop::memory ? "memory limit" : "interrupt";
}

Prepared prepare(const Model& model, Negations negations, const Job& job) {
  Goal goal = make_goal(model, negations);
  Compiled compiled = compile(model, goal.events, job.tuning().compile, job.limits());
  return {model, std::move(goal), std::move(compiled)};
}

std::function<void(const Standing&)> progress_watcher(const Job& job, double sign) {
  if (!job.options().on_progress) return {};
  return [&job, sign, next = 0.25](const Standing& standing) mutable {
    Progress progress{job.limits().elapsed(), {}, sign * standing.bound(), {}};
    if (progress.seconds < next || standing.settled()) return;
    next = progress.seconds + 0.1;
    if (standing.best()) {
      progress.objective = sign * standing.value();
      progress.gap = relative_gap(standing.bound(), standing.value());
    }
    job.options().on_progress(progress);
  };
}

void run_search(SearchJob& search, const Model& model, const Job& job, Result& result) {
  try {
    within_memory([&] {
      offer_if_feasible(search, Strategy(search.goal.decision_count));
      if (!job.options().all) return find_method(job.options().method).run(search);
      auto& solutions = result.solutions.emplace();
      enumerate(search,
                [&](const Strategy& found) { solutions.push_back(names_of(model, found)); });
    });
  } catch (const LimitReached& limit) {
    result.stopped = stop_name(limit.reason());
  } catch (const Unfit& unfit) {
    throw Unfit(unfit.message() + "; try --method auto", {model.name, 1, 1});
  }
  result.method = search.method;
  result.reason = search.reason;
  result.stats.nodes = search.standing.nodes();
}

/// A disagreement between the search and a fresh evaluation is our fault, and never an answer.
void confirm(const Result& result, const Verdict& verdict, const Goal& goal, double sign,
             double claimed) {
  const double fresh = sign * result.objective.value_or(0);
  const double allowed = 1e-9 * std::abs(fresh) + 1e-12 * goal.objective.cancellation();
  if (!verdict.possible || result.status != Status::feasible ||
      !(std::abs(fresh - claimed) <= allowed + 1e-300)) {
    throw std::logic_error(fmt::format(
        "the search returned a strategy worth {} that fails its check, at {}", claimed, fresh));
  }
}

std::pair<Result, Verdict> search_once(const Model& loaded, const Model& model, Negations negations,
                                       const Job& job) {
  const Prepared prepared = prepare(model, negations, job);
  if (prepared.compiled.evidence && !prepared.compiled.evidence_has_decisions) {
    const Strategy any(prepared.goal.decision_count);
    if (!event_chances(prepared.compiled, any)) throw inconsistent_evidence(loaded, any, job);
  }
  const double sign = model.minimize ? -1 : 1;
  Workers workers(job.options().threads);
  const SearchContext context{job.tuning().compile, job.tuning().search, job.limits(), workers};
  Standing standing(prepared.goal.objective.ceiling(), progress_watcher(job, sign));
  SearchJob search{prepared.compiled, prepared.goal, context, standing};
  Result result;
  record_circuit(prepared.compiled, result.stats);
  run_search(search, model, job, result);

  const bool proved = standing.settled() && (result.stopped.empty() || !result.solutions);
  if (proved) result.stopped.clear();
  const std::optional<Strategy>& best = standing.best();
  if (!best) {
    result.status = proved ? Status::infeasible : Status::unknown;
    if (!proved && model.objective) result.bound = sign * standing.bound() + 0.0;
    return {std::move(result), Verdict{}};
  }
  Strategy strategy = *best;
  if (result.stopped.empty()) trim(search, strategy);
  const Verdict verdict = describe(prepared, strategy, result);
  confirm(result, verdict, prepared.goal, sign, standing.value());
  if (proved) result.status = Status::optimal;
  if (const std::optional<double> objective = result.objective) {
    const double bound =
        proved ? *objective : sign * std::max(standing.bound(), sign * *objective) + 0.0;
    result.bound = bound;
    result.gap = relative_gap(bound, *objective);
  }
  return {std::move(result), verdict};
}

/// Runs `attempt` with negated events subtracted from 1, which is faster, and again with them kept
/// if that blurred a result.
template <class Attempt>
Result with_sharp_negations(const Job& job, Attempt attempt) {
  auto [result, verdict] = attempt(Negations::subtract);
  if (verdict.blurred && result.stopped.empty()) result = attempt(Negations::keep).first;
  result.stats.seconds = job.limits().elapsed();
  return std::move(result);
}

}  // namespace

Result optimise(const Model& model, const Job& job) {
  const Model simple = simplify(model, job.limits());
  return with_sharp_negations(
      job, [&](Negations negations) { return search_once(model, simple, negations, job); });
}

Result measure(const Model& model, const Strategy& strategy, const Job& job) {
  const Model simple = simplify(model, job.limits());
  return with_sharp_negations(job, [&](Negations negations) {
    const Prepared prepared = prepare(simple, negations, job);
    Result result;
    result.method = "evaluate";
    record_circuit(prepared.compiled, result.stats);
    const Verdict verdict = describe(prepared, strategy, result);
    if (!verdict.possible) throw inconsistent_evidence(model, strategy, job);
    return std::pair(std::move(result), verdict);
  });
}

}  // namespace oddsmith
