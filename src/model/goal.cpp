#include "model/goal.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "support/error.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

void merge_repeats(std::vector<Weighted>& terms) {
  std::stable_sort(terms.begin(), terms.end(),
                   [](const Weighted& a, const Weighted& b) { return a.index < b.index; });
  add_up_runs(terms, &Weighted::index, &Weighted::weight);
  std::erase_if(terms, [](const Weighted& term) { return term.weight == 0; });
}

void require_moderate(const Sum& sum) {
  double total = 0;
  for (const Sum::Term& term : sum.terms) total += std::abs(term.weight);
  if (total <= 1e100) return;
  throw input_error("InvalidValue",
                    "the weights of this sum add up to more than 1e100; scale them down",
                    sum.where);
}

/// Whether writing a negated decision as 1 − d cannot blur the sum: nothing in it is uncertain, and
/// the weights are whole numbers or of much the same size.
bool subtracts_safely(std::span<const Sum::Term> terms, const Formula& formula) {
  double subtracted = 0;
  double least = HUGE_VAL;
  bool whole = true;
  for (const auto [event, weight] : terms) {
    if (formula.is_uncertain(event.node())) return false;
    if (event == never || weight == 0) continue;
    if (event.negated()) subtracted += std::abs(weight);
    least = std::min(least, std::abs(weight));
    whole &= weight == std::round(weight);
  }
  return subtracted <= (whole ? 0x1p52 : 1e5 * least);
}

/// How far below `bound` rounding may put a value that is at least that.
double leniency(const Form& form, double bound) {
  const auto whole = [](double number) { return number == std::round(number); };
  if (form.events.empty() && whole(bound) && whole(form.constant) &&
      std::ranges::all_of(form.decisions, whole, &Weighted::weight) &&
      std::abs(form.constant) + form.range() <= 0x1p53)
    return 0;
  return form.rounding * (std::abs(bound) + form.cancellation());
}

}  // namespace

double rounding_of(const Model& model) {
  // The two sides of a coin add up to 1 only within rounding, and like coins err alike.
  const std::size_t coins =
      model.network ? 2 * model.network->links.size() : model.formula.variables().size();
  return Form().rounding + 2e-16 * static_cast<double>(coins);
}

Row at_least(Form form, double bound) {
  const double lenient = leniency(form, bound);
  double floor = bound - lenient;
  // A sum of decimals takes only certain values. With the floor on one of them, no room leaks into
  // the searches' bounds, where it would keep ties from being pruned.
  if (const auto scale = form.decimal_scale(); scale && form.events.empty()) {
    const double reachable = form.constant + std::ceil((floor - form.constant) * *scale) / *scale;
    floor = std::max(floor, reachable - leniency(form, reachable));
  }
  return {std::move(form), floor};
}

Form Form::operator-() const {
  Form negated = *this;
  negated.constant = -constant;
  for (Weighted& term : negated.decisions) term.weight = -term.weight;
  for (Weighted& term : negated.events) term.weight = -term.weight;
  return negated;
}

double Form::direct_value(const Strategy& strategy) const {
  assert(decisions.empty() || decisions.back().index < strategy.size());
  double sum = constant;
  for (const auto [decision, weight] : decisions) sum += strategy[decision] == 1 ? weight : 0;
  return sum;
}

double Form::value(const Strategy& strategy, std::span<const double> chances) const {
  double sum = 0;
  for (const auto [event, weight] : events) sum += weight * chances[event];
  return direct_value(strategy) + sum;
}

double Form::ceiling() const {
  double sum = constant;
  for (const Weighted& term : decisions) sum += std::max(term.weight, 0.0);
  for (const Weighted& term : events) sum += std::max(term.weight, 0.0);
  return sum;
}

void Form::add(const Form& other, double factor) {
  constant += factor * other.constant;
  for (const auto [index, weight] : other.decisions) decisions.push_back({index, factor * weight});
  for (const auto [index, weight] : other.events) events.push_back({index, factor * weight});
  merge_repeats(decisions);
  merge_repeats(events);
}

double Form::cancellation() const {
  double positive = std::max(constant, 0.0);
  double negative = std::max(-constant, 0.0);
  for (const auto* terms : {&decisions, &events}) {
    for (const Weighted& term : *terms)
      (term.weight > 0 ? positive : negative) += std::abs(term.weight);
  }
  return std::min(positive, negative) + cancelled;
}

bool meets(const Form& form, double value, double bound) {
  return value >= bound - 2 * leniency(form, bound);
}

std::optional<double> Form::decimal_scale() const {
  double scale = 1;
  const auto whole = [&](const Weighted& term) {
    const double scaled = term.weight * scale;
    if (scale == 1 && scaled == std::round(scaled)) return std::abs(scaled) < 1e15;
    return std::abs(scaled - std::round(scaled)) <= 4e-16 * std::abs(scaled) &&
           std::abs(scaled) < 1e13;
  };
  for (int digits = 0; digits <= 9; ++digits, scale *= 10) {
    if (std::ranges::all_of(decisions, whole)) return scale;
  }
  return std::nullopt;
}

bool Goal::keeps_direct_rows(const Strategy& strategy) const {
  return std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
    return !row.form.events.empty() || row.form.direct_value(strategy) >= row.floor;
  });
}

Goal make_goal(const Model& model, Negations negations) {
  const Formula& formula = model.formula;
  Goal goal;
  goal.decision_count = formula.decisions().size();
  std::vector<std::uint32_t>& numbers = goal.event_numbers;
  numbers.resize(2 * std::size_t{formula.size()});
  const auto number_of = [&](Literal event) {
    if (numbers[event.code()] == 0) {
      goal.events.push_back(event);
      numbers[event.code()] = static_cast<std::uint32_t>(goal.events.size());
    }
    return numbers[event.code()] - 1;
  };
  // Whatever is asked of a network, its events keep their numbers, and so its circuit serves.
  for (NodeId node = 0; node < formula.size() && negations == Negations::subtract; ++node) {
    if (formula.kind(node) == Formula::Kind::target) number_of(Literal(node));
  }
  const auto form_of = [&](std::span<const Sum::Term> terms) {
    Form form;
    const bool subtracts = negations == Negations::subtract || subtracts_safely(terms, formula);
    for (auto [event, weight] : terms) {
      if (event == never) continue;
      const Formula::Kind kind = formula.kind(event.node());
      if (event.negated() && subtracts) {
        form.constant += weight;
        weight = -weight;
        event = ~event;
      }
      if (kind == Formula::Kind::truth) {
        form.constant += weight;
      } else if (kind == Formula::Kind::decision && !event.negated()) {
        form.decisions.push_back({formula.decision_of(event.node()), weight});
      } else {
        form.events.push_back({number_of(event), weight});
      }
    }
    const double apart = form.cancellation();
    merge_repeats(form.decisions);
    merge_repeats(form.events);
    form.cancelled = std::max(0.0, apart - form.cancellation());
    if (!form.events.empty()) form.rounding = rounding_of(model);
    return form;
  };

  if (model.objective) require_moderate(*model.objective);
  for (const Constraint& constraint : model.constraints) require_moderate(constraint.sum);
  if (model.objective) goal.objective = form_of(model.objective->terms);
  if (model.minimize) goal.objective = -goal.objective;
  if (model.budget && static_cast<std::size_t>(*model.budget) < goal.decision_count) {
    Row& row = goal.rows.emplace_back(Row{{}, -static_cast<double>(*model.budget)});
    for (std::uint32_t i = 0; i < goal.decision_count; ++i) row.form.decisions.push_back({i, -1});
  }
  for (const Constraint& constraint : model.constraints) {
    const Form& form = goal.sums.emplace_back(form_of(constraint.sum.terms));
    if (std::isfinite(constraint.lower)) goal.rows.push_back(at_least(form, constraint.lower));
    if (std::isfinite(constraint.upper)) goal.rows.push_back(at_least(-form, -constraint.upper));
  }
  for (const NamedEvent& query : model.queries) {
    const Sum::Term term{query.event, 1};
    goal.queries.push_back(form_of({&term, 1}));
  }
  return goal;
}

}  // namespace oddsmith
