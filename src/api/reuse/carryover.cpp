#include "api/reuse/carryover.hpp"

#include "compile/compile.hpp"

namespace oddsmith {

Compiled Carryover::circuit(const Task& task, const Goal& goal) {
  const Options& options = task.job.options();
  const bool ours = &task.loaded == &model_;
  if (ours && kept_ && kept_->events == goal.events && kept_->settings == options.settings &&
      kept_->seed == options.seed) {
    return kept_->compiled;
  }
  if (ours) kept_.reset();
  Compiled compiled =
      compile(task.model, goal.events, task.job.tuning().compile, task.job.limits());
  ++compilations_;
  if (ours) kept_ = Kept{goal.events, options.settings, options.seed, compiled};
  return compiled;
}

bool Trader::active() const {
  return task_.job.carryover != nullptr && task_.job.carryover->exchange && task_.model.objective;
}

// A value that rounding has blurred must not prune another search.
bool Trader::is_sharp(double objective) const {
  return task_.negations == Negations::keep ||
         (task_.model.objective &&
          !subtraction_blurs(*task_.model.objective, task_.model.formula, objective));
}

void Trader::trade(Standing& standing) {
  if (!active()) return;
  const double now = task_.job.limits().elapsed();
  if (now < next_) return;
  next_ = now + 0.2;
  const double sign = task_.model.minimize ? -1 : 1;
  std::optional<Incumbent> own;
  const std::optional<Strategy>& best = standing.best();
  if (best && standing.value() > traded_ && is_sharp(standing.value()))
    own = {sign * standing.value(), names_of(task_.model, *best)};
  const std::optional<double> rival = task_.job.carryover->exchange(own);
  if (rival && sign * *rival > standing.value() && is_sharp(*rival)) {
    borrowed_ = sign * *rival;
    standing.offer(Strategy(task_.model.decision_names.size()), sign * *rival);
  }
  traded_ = standing.value();
}

}  // namespace oddsmith
