#include "solve/precision/centring.hpp"

#include <algorithm>
#include <cmath>

#include "model/incumbent.hpp"
#include "solve/precision/precision.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

/// Though the first search has resolved enough, a second one is worth having where centring makes
/// the terms this much smaller, and the decisions are so few that it costs next to nothing.
constexpr long double worthwhile_shrinking = 1e-4L;
constexpr std::size_t few_decisions = 30;
/// A true decision that outweighs the lightest term by this much is counted by its absence.
constexpr double heavy_ratio = 1e4;
/// A network has a circuit only if all its events are counted alike, which is worth two digits.
constexpr double price_of_uniformity = 100;

Sum decided_part(Sum sum, const Auditor& auditor) {
  std::erase_if(sum.terms, [&](const Sum::Term& term) {
    return term.weight == 0 || !auditor.is_decided(term.event);
  });
  return sum;
}

double lightest_of(const Sum& sum) {
  double lightest = HUGE_VAL;
  for (const Sum::Term& term : sum.terms) {
    if (term.weight != 0) lightest = std::min(lightest, std::abs(term.weight));
  }
  return lightest;
}

/// The sizes of a sum's uncertain terms, by how its events are counted.
struct Counts {
  Counts(const Sum& sum, const Formula& formula, const Audit& audit) {
    for (const auto [event, weight] : sum.terms) {
      if (!formula.is_uncertain(event.node())) continue;
      const Odds odds = audit.of(Literal(event.node()));
      all_holding += std::abs(weight) * odds.on;
      all_failing += std::abs(weight) * odds.off;
      each_rarer += std::abs(weight) * std::min(odds.on, odds.off);
    }
  }
  [[nodiscard]] bool will_do(long double size) const {
    return size <= price_of_uniformity * each_rarer;
  }

  long double all_holding = 0;
  long double all_failing = 0;
  long double each_rarer = 0;
};

class Centrer {
 public:
  Centrer(const Formula& formula, const Audit& audit) : formula_(formula), audit_(audit) {}

  void consider(const Sum& sum) {
    const Counts counts(sum, formula_, audit_);
    counts_failures_ |= !counts.will_do(counts.all_holding);
  }

  /// Returns the weights that this takes out of the sum.
  std::vector<double> centre(Sum& sum) const {
    const Counts counts(sum, formula_, audit_);
    const bool all_fail = counts_failures_ && counts.will_do(counts.all_failing);
    const bool uniform = all_fail || counts.will_do(counts.all_holding);
    const double heavy = heavy_ratio * lightest_of(sum);
    std::vector<double> taken;
    for (auto& [event, weight] : sum.terms) {
      const NodeId node = event.node();
      const bool likely = audit_.of(Literal(node)).on > 0.5L;
      const bool by_failure = node == always.node()          ? true
                              : !formula_.is_uncertain(node) ? likely && std::abs(weight) > heavy
                              : uniform                      ? all_fail
                                                             : likely;
      if (by_failure == event.negated()) continue;
      taken.push_back(weight);
      event = ~event;
      weight = -weight;
    }
    return taken;
  }

 private:
  const Formula& formula_;
  const Audit& audit_;
  bool counts_failures_ = false;
};

/// The bound on what is left of a sum. `side` is 1 for a lower one, and -1 for an upper one.
double shifted(double bound, int side, const std::vector<double>& taken, bool uncertain) {
  if (!std::isfinite(bound)) return bound;
  std::vector<double> terms = taken;
  terms.push_back(-bound);
  const long double left = -decimal_sum(terms);
  return static_cast<double>(left - side * rounding_of_inputs(taken, bound, left, uncertain));
}

}  // namespace

bool Stake::is_resolved(long double size) const {
  const long double finest = Resolution::finest * size;
  return is_won || (finest <= lightest / 100 && (!is_whole || finest < 1) &&
                    (unsettled == 0 || Resolution::usual * size <= 1e-6 * unsettled));
}

Stake stake_of(const Model& model, const Audit& audit, const Auditor& auditor) {
  const Sum sum = decided_part(model.objective.value_or(Sum()), auditor);
  Stake stake{Counts(sum, model.formula, audit).each_rarer, lightest_of(sum)};
  for (const auto [event, weight] : sum.terms) {
    const bool uncertain = model.formula.is_uncertain(event.node());
    const Odds odds = audit.of(event);
    stake.is_whole &= !uncertain && weight == std::round(weight);
    stake.is_won &= ((weight > 0) != model.minimize ? odds.off : odds.on) == 0;
    if (!uncertain && std::abs(weight) <= heavy_ratio * stake.lightest)
      stake.unsettled += std::abs(weight) * audit.of(Literal(event.node())).on;
  }
  return stake;
}

long double size_of(const Sum& sum, Negations negations, const Audit& audit) {
  long double size = 0;
  for (const auto [event, weight] : sum.terms) {
    const bool subtracted = negations == Negations::subtract && event.negated() && event != never;
    size += std::abs(weight) * (subtracted ? 1 : audit.of(event).on);
  }
  return size;
}

bool gains_by_centring(const Model& model, const Audit& audit, const Auditor& auditor,
                       long double size) {
  const Stake stake = stake_of(model, audit, auditor);
  if (stake.is_won) return false;
  if (!stake.is_resolved(size)) return price_of_uniformity * stake.unsettled < size;
  if (stake.unsettled >= worthwhile_shrinking * size) return false;
  if (stake.unsettled > 0 && audit.strategy.size() > few_decisions) return false;
  // With nothing unsettled, only a rival's rare event can have been overlooked.
  return stake.unsettled > 0 || least_chance(centred(model, audit, auditor)) * stake.lightest <
                                    worthwhile_shrinking * size;
}

bool may_underflow(const Model& model, const Audit& audit, const Auditor& auditor) {
  const Stake stake = stake_of(model, audit, auditor);
  return !stake.is_won && !stake.is_whole && stake.unsettled < faint &&
         least_chance(centred(model, audit, auditor)) * std::min(1.0, stake.lightest) < faint;
}

Model centred(const Model& model, const Audit& audit, const Auditor& auditor) {
  Model result = model;
  result.queries.clear();
  Sum& objective = result.objective.emplace(decided_part(model.objective.value_or(Sum()), auditor));
  Centrer centrer(model.formula, audit);
  centrer.consider(objective);
  for (const Constraint& constraint : model.constraints) centrer.consider(constraint.sum);
  centrer.centre(objective);
  for (Constraint& constraint : result.constraints) {
    const bool uncertain = std::ranges::any_of(constraint.sum.terms, [&](const Sum::Term& term) {
      return model.formula.is_uncertain(term.event.node());
    });
    Constraint moved = constraint;
    const std::vector<double> taken = centrer.centre(moved.sum);
    moved.lower = shifted(constraint.lower, 1, taken, uncertain);
    moved.upper = shifted(constraint.upper, -1, taken, uncertain);
    // A heavy decision that keeps a small bound with ease would only blur it by its absence.
    const auto size = [](const Constraint& each) {
      return std::min(std::abs(each.lower), std::abs(each.upper));
    };
    if (uncertain || size(moved) <= size(constraint)) constraint = std::move(moved);
  }
  return result;
}

}  // namespace oddsmith
