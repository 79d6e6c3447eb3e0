#include "solve/precision/precision.hpp"

#include <algorithm>
#include <cmath>

#include "support/decimal.hpp"

namespace oddsmith {
namespace {

bool has_negation(const Model& model) {
  const Formula& formula = model.formula;
  const auto negates = [&](Literal each) {
    return each.negated() && formula.is_uncertain(each.node());
  };
  const auto in_sum = [&](const Sum& sum) {
    return std::ranges::any_of(sum.terms, negates, &Sum::Term::event);
  };
  for (NodeId node = 0; node < formula.size(); ++node) {
    for (const auto body : formula.rules(node)) {
      if (std::ranges::any_of(body, negates)) return true;
    }
  }
  return !model.evidence.empty() || (model.objective && in_sum(*model.objective)) ||
         std::ranges::any_of(model.constraints, in_sum, &Constraint::sum);
}

/// Numbers that are no decimals are not compared to their last place.
double decimal_place(double number) {
  const double place = is_decimal(number) ? last_place(number) : 0;
  return place > 0 ? place : 1;
}

bool is_delicate(const Constraint& constraint, const Model& model) {
  double positive = 0;
  double negative = 0;
  double lightest = HUGE_VAL;
  double finest = std::min(decimal_place(constraint.lower), decimal_place(constraint.upper));
  double subtracted = 0;
  bool uncertain = false;
  for (const auto [event, weight] : constraint.sum.terms) {
    if (event == never || weight == 0) continue;
    (weight > 0 ? positive : negative) += weight;
    lightest = std::min(lightest, std::abs(weight));
    finest = std::min(finest, decimal_place(weight));
    subtracted += event.negated() ? std::abs(weight) : 0;
    uncertain |= model.formula.is_uncertain(event.node());
  }
  const double range = positive - negative;
  if (lightest < 1e-9 * range || (!uncertain && finest < 1e-12 * range)) return true;
  const auto is_near_an_end = [&](double bound) {
    if (!std::isfinite(bound)) return false;
    if (bound == 0 && least_chance(model) < faint) return true;
    return (bound != 0 && std::abs(bound) < 1e-3 * std::min(positive, -negative)) ||
           std::abs(bound - positive) < 1e-5 * (positive + subtracted) ||
           std::abs(bound - negative) < 1e-5 * (subtracted - negative);
  };
  return uncertain && (is_near_an_end(constraint.lower) || is_near_an_end(constraint.upper));
}

bool subtraction_blurs(const Sum& sum, const Formula& formula, double value) {
  double subtracted = 0;
  for (const auto [event, weight] : sum.terms) {
    if (event.negated() && (formula.is_uncertain(event.node()) || weight != std::round(weight)))
      subtracted += event == never ? 0 : std::abs(weight);
  }
  return std::abs(value) < 1e-5 * subtracted;
}

}  // namespace

// An event that can hold does so in some world. Without negation, it needs only outcomes to occur.
Probability least_chance(const Model& model) {
  const Formula& formula = model.formula;
  const bool failures_count = has_negation(model);
  Probability product = 1;
  for (const Formula::Variable& variable : formula.variables()) {
    const Probability none = formula.leftover(variable);
    Probability rarest = failures_count && none > 0 ? none : 1;
    for (NodeId i = 0; i < variable.count; ++i)
      rarest = std::min(rarest, formula.probability(variable.first + i));
    product *= rarest;
  }
  for (std::size_t link = 0; model.network && link < model.network->links.size(); ++link) {
    Probability rarest = 1;
    for (const auto [on, off] : model.network->coins[link].odds)
      rarest = std::min({rarest, on > 0 ? on : 1, failures_count && off > 0 ? off : 1});
    product *= rarest;
  }
  return product;
}

bool has_delicate_bound(const Model& model) {
  return std::ranges::any_of(model.constraints,
                             [&](const Constraint& each) { return is_delicate(each, model); });
}

bool has_blurred_value(const Model& model, const Result& description) {
  for (std::size_t i = 0; i < description.queries.size(); ++i) {
    const Sum alone{{{model.queries[i].event, 1}}, {}};
    if (subtraction_blurs(alone, model.formula, description.queries[i].probability)) return true;
  }
  const auto blurs_a_bound = [&](const Constraint& each) {
    return subtraction_blurs(each.sum, model.formula, each.lower) ||
           subtraction_blurs(each.sum, model.formula, each.upper);
  };
  return std::ranges::any_of(model.constraints, blurs_a_bound) ||
         (model.objective && description.objective &&
          subtraction_blurs(*model.objective, model.formula, *description.objective));
}

}  // namespace oddsmith
