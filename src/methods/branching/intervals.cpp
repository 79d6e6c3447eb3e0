#include "methods/branching/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "circuit/sweep.hpp"
#include "compile/chances.hpp"
#include "methods/branching/extremes.hpp"

namespace oddsmith::branching {
namespace {

/// The most open decisions that can still be true, by the rows on decisions alone.
std::size_t picks_left(const Goal& goal, const Partial& partial) {
  const auto open_count = static_cast<std::size_t>(std::ranges::count(partial, open));
  std::size_t picks = open_count;
  std::vector<double> costs;
  for (const Row& row : goal.rows) {
    if (!row.form.events.empty() || row.form.decisions.size() + picks <= open_count) continue;
    double room = row.form.direct_value(partial) - row.floor;
    costs.clear();
    for (const auto [decision, weight] : row.form.decisions) {
      if (partial[decision] != open) continue;
      weight < 0 ? costs.push_back(-weight) : void(room += weight);
    }
    std::ranges::sort(costs);
    std::size_t affordable = 0;
    room += 1e-12 * std::abs(row.floor);
    while (affordable < costs.size() && (room -= costs[affordable]) >= 0) ++affordable;
    picks = std::min(picks, open_count - costs.size() + affordable);
  }
  return picks;
}

double ratio(double a, double b) { return a / b; }
double ratio(Wide a, Wide b) { return static_cast<double>((a / b).value()); }

template <class Number>
class Intervals : public Relaxation {
 public:
  Intervals(const Compiled& compiled, const Goal& goal, const SearchContext& context)
      : compiled_(compiled),
        goal_(goal),
        limits_(context.limits),
        forms_(assessed_forms(goal)),
        parts_(signed_parts(forms_)),
        values_(inputs_under<Number>(compiled, Strategy(goal.decision_count))),
        extremes_(compiled, context.limits),
        last_pick_(last_pick_relaxation(compiled, goal, context)) {
    for (std::uint32_t coin = 0; coin < compiled.coins.size(); ++coin) {
      if (!compiled.coins[coin].decisions.empty()) chosen_coins_.push_back(coin);
    }
    sweep_values(compiled.circuit, values_);
    least_evidence_ = most_evidence_ = values_[compiled.evidence.value_or(Circuit::one)];
  }

  [[nodiscard]] std::size_t batch_size() const override {
    return batching_ ? last_pick_->batch_size() : 1;
  }

  void assess(std::span<const Partial* const> partials, std::span<Assessment> out) override {
    std::vector<const Partial*> last;
    std::vector<Assessment*> targets;
    for (std::size_t i = 0; i < partials.size(); ++i) {
      picks_ = picks_left(goal_, *partials[i]);
      if (last_pick_ && picks_ <= 1) {
        last.push_back(partials[i]);
        targets.push_back(&out[i]);
        continue;
      }
      out[i] = assess(*partials[i]);
      // Its children are so cheap that a fresh bound between them would cost more than it saves.
      out[i].survives_exclusion = last_pick_ && picks_ == 2;
      batching_ |= out[i].survives_exclusion;
    }
    if (last.empty()) return;
    std::vector<Assessment> exact(last.size());
    last_pick_->assess(last, exact);
    for (std::size_t i = 0; i < last.size(); ++i) *targets[i] = std::move(exact[i]);
  }

 private:
  Assessment assess(const Partial& partial) {
    Assessment out;
    out.base_known = std::ranges::find(partial, open) == partial.end();
    if (compiled_.evidence_has_decisions) {
      const Slot evidence = compiled_.evidence.value_or(Circuit::one);
      least_evidence_ = extremes_.least(evidence, {}, partial, picks_);
      most_evidence_ = extremes_.most(evidence, {}, partial, picks_);
    }
    out.possible = Number() < most_evidence_;
    if (!out.possible) return out;
    for (const Form* form : forms_) {
      Estimate& estimate = out.estimates.emplace_back();
      estimate.caps.push_back(direct_cap(*form, partial));
      estimate.pulls = estimate.caps[0].slopes;
    }
    for (const SignedPart& part : parts_) add_part(part, partial, out.estimates[part.estimate]);
    for (Estimate& estimate : out.estimates) estimate.base_value = estimate.caps[0].constant;
    return out;
  }

  /// Sweeps a part with each coin at its best for the form or, if nothing is monotone, half way.
  /// Returns the derivatives.
  std::vector<Number> sweep(const SignedPart& part, const Partial& partial) {
    const Circuit& circuit = compiled_.circuit;
    limits_.spend(sweep_work(compiled_));
    std::fill_n(values_.begin() + circuit.weight(0), compiled_.event_count, Number());
    for (const auto [event, weight] : part.events) values_[circuit.weight(event)] = Number(weight);
    for (const std::uint32_t coin : chosen_coins_) {
      const auto [low, high] = odds_range(compiled_.coins[coin], partial);
      Odds odds = part.sign > 0 ? high : low;
      if (compiled_.shape == Shape::general)
        odds = {(low.on + high.on) / 2, (low.off + high.off) / 2};
      values_[Circuit::on(coin)] = Number(odds.on);
      values_[Circuit::off(coin)] = Number(odds.off);
    }
    sweep_values(circuit, values_);
    limits_.check();
    return sweep_gradient(circuit, compiled_.root, values_);
  }

  void add_part(const SignedPart& part, const Partial& partial, Estimate& estimate) {
    const std::vector<Number> gradient = sweep(part, partial);
    const bool monotone = compiled_.shape != Shape::general;
    const bool rationed = picks_ < estimate.pulls.size() && picks_ <= Extremes<Number>::max_picks;
    Number joint = values_[compiled_.root];
    const double swept = ratio(joint, most_evidence_);
    if (compiled_.diagram != "network" && !estimate.pulls.empty() && (!monotone || rationed)) {
      const Number extreme = part.sign > 0
                                 ? extremes_.most(compiled_.root, part.events, partial, picks_)
                                 : extremes_.least(compiled_.root, part.events, partial, picks_);
      if (!monotone || (part.sign > 0 ? extreme < joint : joint < extreme)) joint = extreme;
    }
    double extreme = ratio(joint, most_evidence_);
    if (part.sign > 0 && compiled_.evidence_has_decisions) {
      extreme = 0;
      for (const Weighted& term : part.events) extreme += term.weight;
      if (Number() < least_evidence_) extreme = std::min(extreme, ratio(joint, least_evidence_));
    }
    estimate.caps[0].constant += part.sign * extreme;

    if (monotone) estimate.drops.resize(partial.size());
    for (const std::uint32_t index : chosen_coins_) {
      const Coin& coin = compiled_.coins[index];
      const double slope = ratio(gradient[Circuit::on(index)], most_evidence_) -
                           ratio(gradient[Circuit::off(index)], most_evidence_);
      const auto [low, high] = odds_range(coin, partial);
      for (const std::uint32_t decision : coin.decisions) {
        if (partial[decision] != open) continue;
        std::array<double, 2> drop{};
        trial_ = partial;
        for (const std::uint8_t value : {0, 1}) {
          trial_[decision] = value;
          const auto [its_low, its_high] = odds_range(coin, trial_);
          drop[value] = slope * static_cast<double>(part.sign > 0 ? high.on - its_high.on
                                                                  : its_low.on - low.on);
          // The sweep is linear in this coin, so the drop from the swept value is exact.
          if (!monotone) continue;
          double& known = estimate.drops[decision][value];
          known = std::max(known, drop[value] - std::abs(swept - extreme));
        }
        slope_of(estimate.pulls, decision) += drop[0] - drop[1];
      }
    }
  }

  const Compiled& compiled_;
  const Goal& goal_;
  const Limits& limits_;
  std::vector<const Form*> forms_;
  std::vector<SignedPart> parts_;
  std::vector<std::uint32_t> chosen_coins_;  // Those that depend on decisions.
  std::vector<Number> values_;
  Extremes<Number> extremes_;
  std::unique_ptr<Relaxation> last_pick_;
  bool batching_ = false;
  Number least_evidence_;
  Number most_evidence_;
  std::size_t picks_ = 0;
  Partial trial_;
};

}  // namespace

std::unique_ptr<Relaxation> interval_relaxation(const Compiled& compiled, const Goal& goal,
                                                const SearchContext& context) {
  // Evidence can be too unlikely for a double, and everything is divided by its probability.
  if (compiled.evidence) return std::make_unique<Intervals<Wide>>(compiled, goal, context);
  return std::make_unique<Intervals<double>>(compiled, goal, context);
}

}  // namespace oddsmith::branching
