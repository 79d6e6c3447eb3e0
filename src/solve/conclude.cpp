#include "solve/conclude.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <stdexcept>

#include "compile/chances.hpp"
#include "methods/search.hpp"
#include "solve/precision/precision.hpp"
#include "support/error.hpp"
#include "support/invariant.hpp"

namespace oddsmith {
namespace {

/// Whether a value of the constraint's form is within its bounds, but for its rounding.
bool meets(const Constraint& constraint, const Form& form, double value) {
  return (std::isinf(constraint.lower) || meets(form, value, constraint.lower)) &&
         (std::isinf(constraint.upper) || meets(form, -value, -constraint.upper));
}

/// Each constraint is judged afresh from the model; that on the value, at the interval's low end.
void describe_estimate(Run& run, const Strategy& strategy, const Worth& estimate, Result& result) {
  const Model& model = run.problem().model();
  const Goal& goal = run.problem().goal();
  const Selection& selection = *run.space.selection();
  const Plan plan = plan_of(strategy);
  const auto is_unbounded = [](const Constraint& each) {
    return std::isinf(each.lower) && std::isinf(each.upper);
  };
  std::vector<double> chances;
  if (!model.queries.empty() || std::ranges::any_of(model.constraints, is_unbounded))
    chances = run.space.sampler().chances(plan, {run.space.limits.seconds_left()}).targets;
  const bool has_chances = chances.size() == goal.events.size();
  for (std::size_t i = 0; i < model.queries.size() && has_chances; ++i)
    result.queries.push_back({model.queries[i].name, goal.queries[i].value(strategy, chances)});
  add_budget(model, strategy, result);
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    const Constraint& constraint = model.constraints[i];
    const Form& form = goal.sums[i];
    const double direct = form.direct_value(strategy);
    const double side = form.events.empty() || is_unbounded(constraint) ? 0
                        : std::isfinite(constraint.lower)               ? 1
                                                                        : -1;
    const auto required =
        std::ranges::find(selection.requirements, i, &Selection::Requirement::constraint);
    const sampling::Estimate reached =
        required != selection.requirements.end()
            ? run.levels.at(required - selection.requirements.begin())
            : sampling::Estimate{estimate.value, estimate.sampled.value().low};
    const double value =
        side == 0 && has_chances ? form.value(strategy, chances) : direct + side * reached.mean;
    add_constraint(constraint, value, meets(constraint, form, direct + side * reached.low), result);
  }
  ensure(std::isfinite(estimate.value) &&
             std::ranges::all_of(result.constraints, &ConstraintResult::met),
         "a sampled strategy keeps its constraints");
  std::vector<double> costs;
  for (const std::uint32_t choice : plan) costs.push_back(selection.costs[choice]);
  ensure(keeps_budget(costs, selection.budget), "a sampled strategy keeps its budget");
}

/// For a strategy that is proved to keep its bounds, though its probabilities are out of reach.
void describe_by_proof(Run& run, const Strategy& strategy, Result& result) {
  const bool checked = run.check_proof(strategy);
  add_budget(run.problem().model(), strategy, result);
  ensure(run.problem().goal().keeps_direct_rows(strategy), "a proved strategy keeps its budget");
  run.space.job.warn(
      run.problem().where(),
      fmt::format("the strategy is proved to keep the constraints, but their values and "
                  "those of the queries are left out, as computing them would pass a limit{}",
                  checked ? "" : "; so would checking the proof a second time"));
}

/// An exact search may have had a tighter bound from samples beside it.
void add_statistical_bound(Run& run, Result& result) {
  const double sign = run.problem().sign();
  if (run.estimate) {
    result.certain_bound =
        sign * std::max(run.incumbent.certain_bound(), sign * result.bound.value()) + 0.0;
  } else if (result.objective && run.incumbent.bound() < run.incumbent.certain_bound() &&
             run.incumbent.bound() < sign * result.bound.value()) {
    result.certain_bound = result.bound;
    run.add_reason("the value is exact, and the bound is from samples");
    result.sampled = {run.tuning().sampling.confidence, *result.objective, *result.objective, 0};
    set_status(result, true, false, sign * run.incumbent.bound(), sign);
  }
}

std::optional<Audit> audit_incumbent(Run& run) try {
  const std::vector<Wide> chances = confirmed_chances(run);
  return run.space.auditor().audit(run.incumbent.best().value(), chances, run.evaluator.get());
} catch (const Error& error) {
  if (error.cause() != Error::Cause::limit || !run.check_proof ||
      has_delicate_bound(run.problem().model()))
    throw;
  return std::nullopt;
}

}  // namespace

void confirm(bool feasible, double fresh, double claimed, const Form& objective) {
  const double allowed =
      10 * objective.rounding * (std::abs(fresh) + objective.cancellation()) + 1e-200;
  if (feasible && std::abs(fresh - claimed) <= allowed) return;
  throw std::logic_error(fmt::format(
      "the search returned a strategy worth {} that fails its check, at {}", claimed, fresh));
}

std::vector<Wide> confirmed_chances(Run& run) {
  const Model& model = run.problem().model();
  const Goal& goal = run.problem().goal();
  if (run.stop == Stop::none && run.job) {
    Strategy trimmed = run.incumbent.best().value();
    trim(*run.job, trimmed);
    run.incumbent.prefer(std::move(trimmed));
  }
  const Strategy& strategy = run.incumbent.best().value();
  Evaluator::Chances wide = run.evaluator->chances(strategy);
  ensure(wide.has_value(), "the evidence is possible under the strategy that a search returns");
  const std::vector<double> chances = as_doubles(wide.value());
  bool feasible = std::ranges::count(strategy, 1) <= model.budget.value_or(std::ssize(strategy));
  for (std::size_t i = 0; i < goal.sums.size(); ++i)
    feasible &= meets(model.constraints[i], goal.sums[i], goal.sums[i].value(strategy, chances));
  confirm(feasible, goal.objective.value(strategy, chances), run.incumbent.value(), goal.objective);
  return std::move(wide).value();
}

double relative_gap(double bound, double objective) {
  if (bound == objective) return 0;
  return std::abs(bound - objective) / std::max(std::abs(bound), std::abs(objective));
}

double gain_gap(double bound, double gain) {
  return bound > 0 ? std::clamp(1 - gain / bound, 0.0, 1.0) : 0;
}

void Reporter::report(std::optional<double> objective, double bound,
                      std::optional<double> baseline) {
  if (!job_.options().on_progress) return;
  Progress progress{job_.limits().elapsed(), objective, bound, {}};
  if (progress.seconds < next_) return;
  next_ = progress.seconds + 0.1;
  if (objective) progress.gap = relative_gap(bound, *objective);
  if (objective && baseline)
    progress.gain_gap = gain_gap(bound - *baseline, *objective - *baseline);
  job_.options().on_progress(progress);
}

Answer conclude(Run& run, std::vector<Plan> listed) {
  assert(run.stop != Stop::slice && (run.evaluator || run.estimate));
  const Incumbent& incumbent = run.incumbent;
  const double sign = run.problem().sign();
  const bool has_objective = run.problem().model().objective.has_value();
  if (!incumbent.settled() && run.epilogue) run.epilogue();
  Finding finding{{},
                  incumbent.settled() && (run.stop == Stop::none || !run.collector),
                  run.estimate ? incumbent.bound() : incumbent.certain_bound()};
  if (finding.proved) run.stop = Stop::none;

  Answer answer;
  Result& result = answer.result;
  if (!run.trader.outdone(incumbent)) answer.strategy = incumbent.best();
  if (answer.strategy && !run.estimate) finding.audit = audit_incumbent(run);
  if (finding.audit) {
    resolve(run, finding);
    answer.strategy.reset();
  }
  if (finding.audit) {
    result = finding.audit->description;
    answer.strategy = finding.audit->strategy;
  } else if (answer.strategy) {
    if (has_objective) result.objective = sign * incumbent.value() + 0.0;
    run.estimate ? describe_estimate(run, *answer.strategy, *run.estimate, result)
                 : describe_by_proof(run, *answer.strategy, result);
  }

  set_status(result, answer.strategy.has_value(), finding.proved,
             has_objective ? std::optional(sign * finding.bound + 0.0) : std::nullopt, sign);
  if ((result.sampled = incumbent.sampled())) {
    std::tie(result.sampled->low, result.sampled->high) =
        std::minmax({sign * result.sampled->low + 0.0, sign * result.sampled->high + 0.0});
  } else {
    run.evaluator->record(result.stats);
  }
  if (!finding.proved && result.bound) add_statistical_bound(run, result);
  if (run.stop == Stop::gap) run.add_reason("the gap that was asked for is reached");
  result.method = run.method;
  result.reason = run.reason;
  result.stopped = stop_name(answer.stop = run.stop);
  result.stats.nodes = incumbent.nodes();
  answer.audit = std::move(finding.audit);
  answer.estimate = run.estimate;
  answer.gain = run.gain;
  answer.listed = std::move(listed);
  return answer;
}

}  // namespace oddsmith
