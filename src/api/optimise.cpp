#include "api/optimise.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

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

struct ListFull {};

void run_search(SearchJob& search, const Model& model, const Job& job, Result& result) {
  try {
    within_memory([&] {
      offer_if_feasible(search, Strategy(search.goal.decision_count));
      if (!job.options().all) return find_method(job.options().method).run(search);
      auto& solutions = result.solutions.emplace();
      std::size_t listed = 0;
      enumerate(search, [&](const Strategy& found) {
        const std::size_t before = std::exchange(listed, listed + 1 + std::ranges::count(found, 1));
        if (listed > job.tuning().max_listed) throw ListFull();
        // Printing the list takes about as much memory again.
        if (listed >> 16U != before >> 16U) job.limits().reserve(listed * 130);
        solutions.push_back(names_of(model, found));
      });
    });
  } catch (const LimitReached& limit) {
    result.stopped = stop_name(limit.reason());
  } catch (const ListFull&) {
    result.stopped = "list limit";
  } catch (const Unfit& unfit) {
    throw Unfit(unfit.message() + "; try --method auto", {model.name, 1, 1});
  }
  result.method = search.method;
  result.reason = search.reason;
  result.stats.nodes = search.standing.nodes();
}

/// A disagreement between the search and a fresh evaluation is our fault, and never an answer.
void confirm(const Result& result, bool possible, const Goal& goal, double sign, double claimed) {
  const double fresh = sign * result.objective.value_or(0);
  const double allowed = 1e-9 * std::abs(fresh) + 1e-12 * goal.objective.cancellation();
  if (!possible || result.status != Status::feasible ||
      !(std::abs(fresh - claimed) <= allowed + 1e-200)) {
    throw std::logic_error(fmt::format(
        "the search returned a strategy worth {} that fails its check, at {}", claimed, fresh));
  }
}

/// Sums are doubles, so say so where that may matter.
void warn_if_tiny(const Model& model, const Result& result, const Job& job) {
  const Formula& formula = model.formula;
  bool tiny = std::ranges::any_of(result.queries,
                                  [](const QueryResult& each) { return each.exponent != 0; });
  for (NodeId node = 0; node < formula.size() && !tiny; ++node) {
    tiny = formula.kind(node) == Formula::Kind::outcome && formula.probability(node) < 1e-300L;
  }
  const auto near_zero = [](double value) { return std::abs(value) < 1e-280; };
  const auto sensitive = [&](const Constraint& each) {
    return near_zero(each.lower) || near_zero(each.upper);
  };
  if (tiny && (near_zero(result.objective.value_or(1)) ||
               std::ranges::any_of(model.constraints, sensitive))) {
    job.warn({model.name, 1, 1},
             "probabilities below 1e-308 count as 0 in the objective and the constraints, and may "
             "decide this result");
  }
}

Result search_once(const Model& loaded, const Model& model, Negations negations, const Job& job) {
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
    return result;
  }
  Strategy strategy = *best;
  if (result.stopped.empty()) trim(search, strategy);
  const bool possible = describe(prepared, strategy, result);
  confirm(result, possible, prepared.goal, sign, standing.value());
  if (proved) result.status = Status::optimal;
  if (const std::optional<double> objective = result.objective) {
    const double bound =
        proved ? *objective : sign * std::max(standing.bound(), sign * *objective) + 0.0;
    result.bound = bound;
    result.gap = relative_gap(bound, *objective);
  }
  return result;
}

Result measure_once(const Model& loaded, const Model& model, const Strategy& strategy,
                    Negations negations, const Job& job) {
  const Prepared prepared = prepare(model, negations, job);
  Result result;
  result.method = "evaluate";
  record_circuit(prepared.compiled, result.stats);
  if (!describe(prepared, strategy, result)) throw inconsistent_evidence(loaded, strategy, job);
  return result;
}

/// Negated events are subtracted from 1, which keeps the fast paths, unless that would blur a
/// bound.
Negations first_negations(const Model& model) {
  const auto blurred = [&](const Constraint& each) {
    return subtraction_blurs(each.sum, model.formula, each.upper) ||
           (each.lower != 0 && subtraction_blurs(each.sum, model.formula, each.lower));
  };
  return std::ranges::any_of(model.constraints, blurred) ? Negations::keep : Negations::subtract;
}

bool objective_is_blurred(const Model& model, const Result& result) {
  return model.objective && result.objective &&
         subtraction_blurs(*model.objective, model.formula, *result.objective);
}

bool a_query_is_blurred(const Model& model, const Result& result) {
  for (std::size_t i = 0; i < result.queries.size(); ++i) {
    const Sum alone{{{model.queries[i].event, 1}}, {}};
    if (subtraction_blurs(alone, model.formula, result.queries[i].probability)) return true;
  }
  return false;
}

/// Runs `again`, which repeats some work with negated events kept. Returns false, with a warning,
/// if a limit prevents that.
template <class Again>
bool sharpen(const Model& model, const Job& job, Again again) {
  try {
    if (within_memory(again)) return true;
  } catch (const Error& error) {
    if (error.cause() == Error::Cause::usage) throw;
  }
  job.warn({model.name, 1, 1},
           "a tiny probability of a negated event could only be computed to within about 1e-15");
  return false;
}

Strategy strategy_of(const Model& model, const Result& result) {
  Strategy strategy;
  for (const std::string& name : model.decision_names)
    strategy.push_back(std::ranges::binary_search(result.strategy, name) ? 1 : 0);
  return strategy;
}

}  // namespace

Result optimise(const Model& model, const Job& job) {
  const Model simple = simplify(model, job.limits());
  const Negations negations = first_negations(simple);
  Result result = search_once(model, simple, negations, job);
  const bool subtracted = negations == Negations::subtract;
  if (subtracted && result.status == Status::optimal && objective_is_blurred(simple, result)) {
    const bool proved = sharpen(model, job, [&] {
      Result sharp = search_once(model, simple, Negations::keep, job);
      const bool finished = sharp.stopped.empty();
      if (finished) result = std::move(sharp);
      return finished;
    });
    if (!proved) {
      const double objective = result.objective.value_or(0);
      const double blur = 1e-14 * make_goal(simple, negations).objective.cancellation();
      const double bound = model.minimize ? objective - blur : objective + blur;
      result.status = Status::feasible;
      result.bound = bound;
      result.gap = relative_gap(bound, objective);
    }
  } else if (subtracted && a_query_is_blurred(simple, result)) {
    sharpen(model, job, [&] {
      result.queries =
          measure_once(model, simple, strategy_of(simple, result), Negations::keep, job).queries;
      return true;
    });
  }
  warn_if_tiny(simple, result, job);
  result.stats.seconds = job.limits().elapsed();
  return result;
}

Result measure(const Model& model, const Strategy& strategy, const Job& job) {
  const Model simple = simplify(model, job.limits());
  const Negations negations = first_negations(simple);
  Result result = measure_once(model, simple, strategy, negations, job);
  if (negations == Negations::subtract &&
      (objective_is_blurred(simple, result) || a_query_is_blurred(simple, result))) {
    sharpen(model, job, [&] {
      result = measure_once(model, simple, strategy, Negations::keep, job);
      return true;
    });
  }
  warn_if_tiny(simple, result, job);
  result.stats.seconds = job.limits().elapsed();
  return result;
}

}  // namespace oddsmith
