#include "solve/methods/methods.hpp"

#include "solve/conclude.hpp"

namespace oddsmith {

void record_estimate(Run& run, const sampling::Answer& answer) {
  const Plan& plan = answer.plan;
  const sampling::Estimate& value = answer.value;
  const sampling::Estimate& gain = answer.gain;
  const Selection& selection = *run.space.selection();
  const double confidence = run.tuning().sampling.confidence;
  const double constant = run.problem().goal().objective.constant;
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

Refusable<Search> fit_sampling(Run& run) {
  const Refusable<Selection>& fitting = run.space.selection();
  if (run.collector || !fitting) {
    const Refusal obstacle =
        run.collector ? Refusal("every strategy is to be listed") : fitting.refusal();
    return obstacle.after("the sampling method cannot be used, since ");
  }
  return in_one_go([&run, &selection = *fitting] {
    sampling::Sampler& sampler = run.space.sampler();
    // The rest is for the probabilities of the single events.
    const Slice slice{0.93 * run.limits.seconds_left(), run.slice.share, run.slice.risk};
    if (!selection.at_least) {
      const double constant = run.problem().goal().objective.constant;
      const bool is_file = run.problem().model().network != nullptr;
      Reporter reporter(run.space.job);
      const auto report = [&](double baseline, double gain, double gain_bound) {
        const double sign = run.problem().sign();
        const double start = constant + baseline;
        reporter.report(sign * (start + gain), sign * (start + std::max(gain, gain_bound)),
                        is_file ? run.baseline.value_or(start) : std::optional<double>());
      };
      const sampling::Answer answer =
          sampler.best(selection.budget, slice,
                       {run.gap, is_file ? std::nullopt : std::optional(constant), report});
      record_estimate(run, answer);
      run.stop = answer.stopped;
      return;
    }
    const sampling::Cheapest found = sampler.cheapest(*selection.at_least, selection.budget, slice);
    sampling::Answer answer = found.answer.value_or(sampling::Answer());
    answer.bound = -found.least_cost;
    record_estimate(run, answer);
    run.stop = found.stopped;
    if (found.answer) return;
    run.incumbent.estimate({}, 0, run.incumbent.sampled().value(),
                           found.out_of_reach ? Incumbent::none : run.incumbent.bound());
  });
}

}  // namespace oddsmith
