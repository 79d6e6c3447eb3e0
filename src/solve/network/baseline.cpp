#include "solve/network/baseline.hpp"

namespace oddsmith {

Baseline::Baseline(const Posed& posed, Questions& questions, const Job& job, const Limits& limits)
    : posed_(posed), questions_(&questions) {
  if (posed.unforced) {
    all_ = posed.choices;
    for (const auto& [item, cost] : posed.forced) {
      if (!all_.bundles.empty())
        all_.bundles.push_back(static_cast<std::uint32_t>(all_.costs.size()));
      all_.costs.push_back(cost);
    }
    questions_ = &unforced_.emplace(*posed.unforced, all_, job, limits);
  }
  if (!posed.evident_baseline) questions_->prepare_gains();
  known_ = posed.evident_baseline ? posed.evident_baseline : questions_->exact_baseline();
  questions.set_baseline(known_);
}

Plan Baseline::with_forced(Plan plan) const {
  for (std::size_t forced = posed_.item_of.size(); forced < all_.costs.size(); ++forced)
    plan.push_back(static_cast<std::uint32_t>(forced));
  return plan;
}

Gain Baseline::without_bound(const Outcome& outcome, const Limits& limits) const {
  const Worth& value = outcome.value;
  if (const std::optional<double> known = posed_.evident_baseline) {
    Gain gain{*known, std::max(0.0, value.value - *known), value.sampled};
    if (!gain.sampled) return gain;
    for (double* end : {&gain.sampled->low, &gain.sampled->high})
      *end = std::max(0.0, *end - *known);
    return gain;
  }
  if (outcome.gain && !unforced_ && !known_) return *outcome.gain;
  return questions_->gain(with_forced(outcome.plan.value()), value, {limits.seconds_left() / 2});
}

double Baseline::bound(const Gain& gain, const Outcome& outcome, double on_value,
                       const Limits& limits) const {
  const auto most = [](const Gain& each) { return each.sampled ? each.sampled->high : each.value; };
  if (!outcome.gain) return most(gain) + std::max(0.0, on_value - outcome.value.value);
  // A sampler's bound is on what can be added to the forced choices.
  const double added = outcome.gain->bound.value_or(on_value);
  if (posed_.forced.empty()) return std::min(added, on_value - known_.value_or(0));
  if (known_) return on_value - *known_;
  return added + most(questions_->gain(with_forced({}), outcome.value, {limits.seconds_left()}));
}

Gain Baseline::gain(const Outcome& outcome, bool is_best, const Limits& limits) const {
  Gain gain = without_bound(outcome, limits);
  gain.bound.reset();
  if (!is_best || !outcome.result.bound) return gain;
  gain.bound = std::max(bound(gain, outcome, *outcome.result.bound, limits), gain.value);
  gain.gap = gain_gap(*gain.bound, gain.sampled ? gain.sampled->low : gain.value);
  return gain;
}

}  // namespace oddsmith
