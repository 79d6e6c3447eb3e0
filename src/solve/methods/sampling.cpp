#include "solve/methods/methods.hpp"

namespace oddsmith {

void record_estimate(Run& run, const Plan& plan, const sampling::Estimate& value, double bound) {
  const Selection& selection = *run.space.selection();
  const double confidence = run.tuning().sampling.confidence;
  const double constant = run.problem().goal().objective.constant;
  // Where a value is to be reached, the objective is a cost, and that is known exactly.
  const double shift =
      constant - (selection.at_least ? selection.cost(plan) : selection.price(plan));
  const auto objective = [&](double reached) { return shift + (selection.at_least ? 0 : reached); };
  run.incumbent.estimate(selection.marks(plan), objective(value.mean),
                         {confidence, objective(value.low), objective(value.high), value.samples},
                         constant + bound);
  run.method = "sampling";
  run.estimate.emplace(Worth{value.mean, Sampled{confidence, value.low, value.high, value.samples},
                             std::max(0.0, selection.total_weight() - value.mean)});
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
    const Slice slice{0.93 * run.limits.seconds_left(), run.slice.share};
    if (!selection.at_least) {
      const sampling::Answer answer = sampler.best(selection.budget, slice);
      record_estimate(run, answer.plan, answer.value, answer.bound);
      run.stop = answer.stopped;
      return;
    }
    const sampling::Cheapest found = sampler.cheapest(*selection.at_least, selection.budget, slice);
    const sampling::Answer answer = found.answer.value_or(sampling::Answer());
    record_estimate(run, answer.plan, answer.value, -found.least_cost);
    run.stop = found.stopped;
    if (found.answer) return;
    run.incumbent.estimate({}, 0, run.incumbent.sampled().value(),
                           found.out_of_reach ? Incumbent::none : run.incumbent.bound());
  });
}

}  // namespace oddsmith
