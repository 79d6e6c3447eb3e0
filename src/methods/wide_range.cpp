#include "methods/search.hpp"

#include <algorithm>
#include <cmath>

#include "circuit/sweep.hpp"
#include "methods/branching/pruner.hpp"
#include "model/incumbent.hpp"
#include "support/wide.hpp"

namespace oddsmith {
namespace {

class WideBounds {
 public:
  WideBounds(const Compiled& compiled, const Limits& limits)
      : compiled_(compiled), limits_(limits), values_(compiled.circuit.size()) {
    values_[Circuit::one] = Wide(1);
  }

  /// No completion gives the form more. For a whole strategy it is the form's value.
  long double most(const Form& form, const branching::Partial& partial) {
    long double sum = form.constant;
    for (const auto [decision, weight] : form.decisions) {
      if (partial[decision] == 1 || (partial[decision] == branching::open && weight > 0))
        sum += weight;
    }
    return sum + events_part(form, 1, partial) - events_part(form, -1, partial);
  }

 private:
  /// The most of the positive terms, or the least of the negative ones, as a magnitude.
  long double events_part(const Form& form, double sign, const branching::Partial& partial) {
    const Circuit& circuit = compiled_.circuit;
    std::fill_n(values_.begin() + circuit.weight(0), compiled_.event_count, Wide());
    long double total = 0;
    for (const auto [event, weight] : form.events) {
      values_[circuit.weight(event)] = Wide(sign * weight);
      total += std::max(0.0, sign * weight);
    }
    if (total == 0) return 0;
    sweep(partial, sign > 0);
    const Wide joint = values_[compiled_.root];
    if (compiled_.evidence_has_decisions) sweep(partial, sign < 0);
    const Wide evidence = values_[compiled_.evidence.value_or(Circuit::one)];
    if (evidence.is_zero()) return sign > 0 ? total : 0;
    return std::min(total, (joint / evidence).value_above_zero());
  }

  /// A circuit only adds and multiplies, so it is greatest where each side of each coin is. If it
  /// is monotone, the odds of one option do.
  void sweep(const branching::Partial& partial, bool high) {
    limits_.check();
    for (std::size_t index = 0; index < compiled_.coins.size(); ++index) {
      const auto [least, greatest] = branching::odds_range(compiled_.coins[index], partial);
      Odds odds = high ? greatest : least;
      if (compiled_.shape == Shape::general) odds.off = (high ? least : greatest).off;
      values_[Circuit::on(index)] = Wide(odds.on);
      values_[Circuit::off(index)] = Wide(odds.off);
    }
    sweep_values(compiled_.circuit, values_);
  }

  const Compiled& compiled_;
  const Limits& limits_;
  std::vector<Wide> values_;
};

}  // namespace

void search_wide_range(const Compiled& compiled, const Goal& goal,
                       const std::function<bool(const Strategy&)>& is_feasible,
                       std::optional<Strategy>& best, const Limits& limits) {
  WideBounds bounds(compiled, limits);
  const branching::Pruner pruner(goal);
  long double cutoff = -HUGE_VALL;
  const auto take = [&](const Strategy& strategy) {
    const long double value = bounds.most(goal.objective, strategy);
    cutoff = value + Resolution::finest * std::abs(value);
    best = strategy;
  };
  if (best) take(Strategy(*best));
  Strategy first(goal.decision_count);
  for (const auto [decision, weight] : goal.objective.decisions)
    first[decision] = weight > 0 ? 1 : 0;

  std::vector<branching::Partial> pending{branching::Partial(goal.decision_count, branching::open)};
  while (!pending.empty()) {
    limits.check();
    branching::Partial partial = std::move(pending.back());
    pending.pop_back();
    const auto out_of_reach = [&](const Row& row) {
      return !row.form.events.empty() && bounds.most(row.form, partial) < row.floor;
    };
    if (!pruner.propagate(partial) || bounds.most(goal.objective, partial) <= cutoff ||
        std::ranges::any_of(goal.rows, out_of_reach))
      continue;
    const auto next = std::ranges::find(partial, branching::open);
    if (next == partial.end()) {
      if (is_feasible(partial)) take(partial);
      continue;
    }
    const std::uint8_t liked = first[next - partial.begin()];
    for (const int value : {1 - liked, static_cast<int>(liked)}) {
      *next = static_cast<std::uint8_t>(value);
      pending.push_back(partial);
    }
  }
}

}  // namespace oddsmith
