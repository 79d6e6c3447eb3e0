#include "solve/reuse/carryover.hpp"

#include "solve/precision/precision.hpp"

namespace oddsmith {

std::shared_ptr<const Compiled> Carryover::circuit(const Problem& problem,
                                                   const Options& options) const {
  const bool serves = &problem.written() == &model_ && kept_ &&
                      kept_->events == problem.goal().events &&
                      kept_->settings == options.settings && kept_->method == options.method &&
                      kept_->seed == options.seed;
  return serves ? kept_->compiled : nullptr;
}

void Carryover::keep(const Problem& problem, const Options& options,
                     std::shared_ptr<const Compiled> compiled) {
  ++compilations_;
  if (&problem.written() != &model_) return;
  kept_ = {problem.goal().events, options.settings, options.method, options.seed,
           std::move(compiled)};
}

// A strategy that keeps a bound only by rounding must not prune another search.
Trader::Trader(const Problem& problem, const Job& job)
    : model_(problem.model()),
      job_(job),
      active_(job.carryover != nullptr && job.carryover->exchange && model_.objective &&
              !has_delicate_bound(model_)) {}

void Trader::trade(Incumbent& incumbent) {
  if (!active_) return;
  const double now = job_.limits().elapsed();
  if (now < next_) return;
  next_ = now + 0.2;
  const double sign = model_.minimize ? -1 : 1;
  std::optional<SharedStrategy> own;
  const std::optional<Strategy>& best = incumbent.best();
  if (best && incumbent.value() > traded_)
    own = {sign * incumbent.value(), names_of(model_, *best)};
  const std::optional<double> rival = job_.carryover->exchange(own);
  if (rival && sign * *rival > incumbent.value()) {
    borrowed_ = sign * *rival;
    incumbent.offer(Strategy(model_.decision_names.size()), sign * *rival);
  }
  traded_ = incumbent.value();
}

}  // namespace oddsmith
