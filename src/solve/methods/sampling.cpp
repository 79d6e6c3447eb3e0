#include "solve/methods/methods.hpp"

#include "solve/conclude.hpp"

namespace oddsmith {

void record_estimate(Run& run, const sampling::Answer& answer) {
  const Plan& plan = answer.plan;
  const sampling::Estimate& value = answer.value;
  const sampling::Estimate& gain = answer.gain;
  const Selection& selection = *run.space.selection();
  const double confidence = run.tuning().sampling.confidence;
  const double constant = selection.constant;
  // Where a value is to be reached, the objective is a cost, and that is known exactly.
  const double shift =
      constant - (selection.at_least ? selection.cost(plan) : selection.price(plan));
  const double rounding = selection.at_least ? 0 : 1e-15 * std::abs(shift);
  const auto objective = [&](double reached) { return shift + (selection.at_least ? 0 : reached); };
  run.incumbent.estimate(
      selection.marks(plan), objective(value.mean),
      {confidence, objective(value.low) - rounding, objective(value.high) + rounding,
       value.samples},
      constant + answer.bound + rounding,
      selection.at_least ? unlimited : constant + answer.certain_bound + rounding);
  run.method = "sampling";
  run.estimate.emplace(Worth{value.mean, Sampled{confidence, value.low, value.high, value.samples},
                             std::max(0.0, answer.loss)});
  run.gain = {std::max(0.0, value.mean - gain.mean), gain.mean,
              Sampled{confidence, gain.low, gain.high, gain.samples}};
  if (std::isfinite(answer.gain_bound) && !selection.at_least) run.gain->bound = answer.gain_bound;
}

namespace {

/// What is known, if that is no plan.
void record_no_plan(Run& run, double bound, bool is_impossible) {
  sampling::Answer nothing;
  nothing.bound = std::min(bound, run.space.selection()->total_weight());
  record_estimate(run, nothing);
  run.incumbent.estimate({}, 0, run.incumbent.sampled().value(),
                         is_impossible ? Incumbent::none : run.incumbent.bound());
}

sampling::Compliance::Found sample(Run& run, const Selection& selection, const Slice& slice) {
  const bool is_file = run.problem().model().network != nullptr;
  Reporter reporter(run.space.job);
  const auto report = [&](double baseline, double gain, double gain_bound) {
    const double sign = run.problem().sign();
    const double start = selection.constant + baseline;
    reporter.report(sign * (start + gain), sign * (start + std::max(gain, gain_bound)),
                    is_file ? run.baseline.value_or(start) : std::optional<double>());
  };
  sampling::Aim aim{run.gap, is_file ? std::nullopt : std::optional(selection.constant)};
  if (!selection.requirements.empty()) {
    sampling::Compliance compliance = run.space.compliance();
    return selection.at_least ? compliance.cheapest(*selection.at_least, selection.budget, slice)
                              : compliance.best(selection.budget, slice, aim);
  }
  sampling::Sampler& sampler = run.space.sampler();
  if (selection.at_least) {
    const sampling::Cheapest found = sampler.cheapest(*selection.at_least, selection.budget, slice);
    return {found.answer, {}, -found.least_cost, found.out_of_reach, found.stopped};
  }
  aim.report = report;
  const sampling::Answer answer = sampler.best(selection.budget, slice, aim);
  return {answer, {}, answer.bound, false, answer.stopped};
}

}  // namespace

Refusable<Search> fit_sampling(Run& run) {
  const Refusable<Selection>& fitting = run.space.selection();
  if (run.collector || !fitting) {
    const Refusal obstacle =
        run.collector ? Refusal("every strategy is to be listed") : fitting.refusal();
    return obstacle.after("the sampling method cannot be used, since ");
  }
  return in_one_go([&run, &selection = *fitting] {
    // The rest is for the probabilities of the single events.
    sampling::Compliance::Found found =
        sample(run, selection, {0.93 * run.limits.seconds_left(), run.slice.share, run.slice.risk});
    run.stop = found.stopped;
    if (!found.answer) return record_no_plan(run, found.bound, found.is_impossible);
    if (selection.at_least) found.answer->bound = found.bound;
    record_estimate(run, *found.answer);
    run.levels = std::move(found.levels);
  });
}

}  // namespace oddsmith
