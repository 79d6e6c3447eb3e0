#include "api/reuse/carryover.hpp"

#include "api/precision/doubts.hpp"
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

// A strategy that keeps a bound only by rounding must not prune another search.
Trader::Trader(const Task& task)
    : task_(task),
      active_(task.job.carryover != nullptr && task.job.carryover->exchange &&
              task.model.objective && !has_delicate_bound(task.model)) {}

void Trader::trade(Incumbent& incumbent) {
  if (!active_) return;
  const double now = task_.job.limits().elapsed();
  if (now < next_) return;
  next_ = now + 0.2;
  const double sign = task_.model.minimize ? -1 : 1;
  std::optional<SharedStrategy> own;
  const std::optional<Strategy>& best = incumbent.best();
  if (best && incumbent.value() > traded_)
    own = {sign * incumbent.value(), names_of(task_.model, *best)};
  const std::optional<double> rival = task_.job.carryover->exchange(own);
  if (rival && sign * *rival > incumbent.value()) {
    borrowed_ = sign * *rival;
    incumbent.offer(Strategy(task_.model.decision_names.size()), sign * *rival);
  }
  traded_ = incumbent.value();
}

}  // namespace oddsmith
