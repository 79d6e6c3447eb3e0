#include "solve/precision/audit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "model/dependencies.hpp"
#include "model/network/normal_form.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

/// 1 − p is good to a relative 1e-13 above the first, and to 1e-11 above the second.
constexpr Probability blurred_in_a_sum = 1e-3L;
constexpr Probability blurred_in_a_query = 1e-5L;

std::vector<bool> decided_nodes(const Problem& problem, const Limits& limits) {
  const Model& model = problem.model();
  const Formula& formula = model.formula;
  std::vector<bool> decided(formula.size());
  if (formula.decisions().empty()) return decided;
  for (const NodeId node : formula.decisions()) decided[node] = true;
  std::vector<Literal> roots = problem.goal().events;
  if (model.network) {
    const Refusable<Network>& normal = problem.network(limits);
    const std::vector<bool> by_event = decided_events(normal ? *normal : *model.network, limits);
    for (std::size_t event = 0; event < roots.size(); ++event)
      decided[roots[event].node()] = model.network->is_joint || by_event[event];
    return decided;
  }
  for (const NamedEvent& known : model.evidence) roots.push_back(known.event);
  const auto is_decided = [&](Literal literal) { return decided[literal.node()]; };
  const Dependencies dependencies(formula, roots, limits);
  for (std::uint32_t index = 0; index < dependencies.group_count(); ++index) {
    bool any = false;
    for (const NodeId node : dependencies.group(index)) {
      any |= decided[node];
      for (const auto body : formula.rules(node))
        any = any || std::ranges::any_of(body, is_decided);
    }
    for (const NodeId node : dependencies.group(index)) decided[node] = any;
  }
  if (std::ranges::any_of(model.evidence, is_decided, &NamedEvent::event))
    std::fill(decided.begin() + 1, decided.end(), true);
  return decided;
}

std::uint32_t event_number(const Problem& problem, NodeId node) {
  return problem.goal().event_numbers[Literal(node).code()] - 1;
}

/// A sum as the weights of its likely terms, which add up exactly, and what chance makes of that.
class SplitSum {
 public:
  SplitSum(const Sum& sum, const Audit& audit) {
    const Model& model = audit.problem->model();
    for (const auto [event, weight] : sum.terms) {
      const Odds odds = audit.of(event);
      if (odds.on > 0.5L) likely_.push_back(weight);
      rest_ += odds.on > 0.5L ? -weight * odds.off : weight * odds.on;
      if (!model.formula.is_uncertain(event.node())) continue;
      uncertain_ = true;
      const Odds own = audit.of(Literal(event.node()));
      error_ += std::abs(weight) * (audit.has_complements ? std::min(own.on, own.off) : own.on);
    }
    error_ *= 2 * rounding_of(model);
  }

  [[nodiscard]] double value() const { return static_cast<double>(decimal_sum(likely_) + rest_); }

  struct Excess {
    long double amount;
    long double rounding;  ///< An amount within this may be a tie.
  };

  /// Requires: a finite bound.
  [[nodiscard]] Excess over(double bound) const {
    std::vector<double> terms = likely_;
    terms.push_back(-bound);
    const long double whole = decimal_sum(terms);
    return {whole + rest_, error_ + rounding_of_inputs(likely_, bound, whole, uncertain_)};
  }

 private:
  std::vector<double> likely_;
  long double rest_ = 0;
  long double error_ = 0;
  bool uncertain_ = false;
};

}  // namespace

QueryResult query_result(std::string atom, Wide chance) {
  if (chance.is_zero() || (chance.value() >= 1e-300L && chance.value() <= 1e300L)) {
    return {std::move(atom), static_cast<double>(chance.value()), 0};
  }
  // Scaling by whole powers of ten keeps all the digits, which going through the logarithm would
  // not.
  std::int64_t exponent = 0;
  for (const Wide step(1e-256L); chance < step; exponent -= 256) chance = chance / step;
  for (const Wide step(1e256L); step < chance; exponent += 256) chance = chance / step;
  int digits = static_cast<int>(std::floor(std::log10(chance.value())));
  long double mantissa = chance.value() * std::pow(10.0L, -digits);
  if (mantissa > 10 - 1e-13L) {
    mantissa = 1;
    ++digits;
  }
  return {std::move(atom), static_cast<double>(mantissa), exponent + digits};
}

Wide chance_of(const QueryResult& query) {
  Wide chance(query.probability);
  for (std::int64_t left = -query.exponent; left > 0; left -= 4000)
    chance = chance * Wide(std::pow(10.0L, -std::min<std::int64_t>(left, 4000)));
  return chance;
}

long double rounding_of_inputs(std::span<const double> weights, double bound, long double distance,
                               bool uncertain) {
  const double of_weights = decimal_doubt(weights);
  if (!uncertain) return of_weights + decimal_doubt({&bound, 1});
  // A bound of many digits is likely a value that was printed. Yet its rounding must never count
  // for much beside its distance from certainty.
  const long double of_bound = is_decimal(bound, 13) ? 0 : 2e-13 * std::abs(bound);
  return (of_weights + std::min(of_bound, std::abs(distance))) / 100;
}

void add_constraint(const Constraint& constraint, double value, bool met, Result& result) {
  if (constraint.disjunction && met) return;
  const auto finite = [](double bound) {
    return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
  };
  const Location& where = constraint.sum.where;
  result.constraints.push_back({fmt::format("{}:{}", where.file, where.line), value + 0.0,
                                finite(constraint.lower), finite(constraint.upper), met});
}

void add_budget(const Model& model, const Strategy& strategy, Result& result) {
  if (!model.budget) return;
  const std::int64_t spent = std::ranges::count(strategy, 1);
  result.constraints.push_back({"budget", static_cast<double>(spent), std::nullopt,
                                static_cast<double>(*model.budget), spent <= *model.budget});
}

Odds Audit::of(Literal event) const {
  const Formula& formula = problem->model().formula;
  const NodeId node = event.node();
  Odds own = ~Odds();
  if (formula.is_uncertain(node)) {
    own = odds[event_number(*problem, node)];
  } else if (node != always.node() && strategy[formula.decision_of(node)] == 0) {
    own = Odds();
  }
  return event.negated() ? ~own : own;
}

double Audit::value(const Sum& sum) const { return SplitSum(sum, *this).value() + 0.0; }

double Audit::loss(const Sum& sum) const {
  long double total = 0;
  for (const auto [event, weight] : sum.terms) total += weight * of(event).off;
  return static_cast<double>(total);
}

long double Audit::lead(const Sum& sum, const Audit& other) const {
  long double total = 0;
  for (const auto [event, weight] : sum.terms) {
    const Odds mine = of(event);
    const Odds theirs = other.of(event);
    total += weight * (mine.on > 0.5L ? theirs.off - mine.off : mine.on - theirs.on);
  }
  return total;
}

Auditor::Auditor(const Problem& problem)
    : problem_(problem), model_(problem.model()), decided_(decided_nodes(problem, Limits())) {}

std::optional<Audit> Auditor::audit(const Strategy& strategy, Evaluator& evaluator) const {
  const Evaluator::Chances chances = evaluator.chances(strategy);
  return chances ? std::optional(audit(strategy, *chances, &evaluator)) : std::nullopt;
}

Audit Auditor::audit(const Strategy& strategy, std::span<const Wide> chances,
                     Evaluator* evaluator) const {
  Audit audit{&problem_, strategy, {}, {}};
  audit.odds.reserve(chances.size());
  for (const Wide& chance : chances)
    audit.odds.push_back({chance.value_above_zero(), 1 - chance.value()});
  Evaluator::Chances complements;
  if (evaluator != nullptr && needs_complements(audit)) {
    complements = evaluator->complements(strategy);
    audit.has_complements = complements.has_value();
    audit.lacks_complements = !complements;
  }
  for (std::size_t event = 0; complements && event < chances.size(); ++event)
    audit.odds[event].off = (*complements)[event].value_above_zero();
  describe(audit, chances, complements.value_or(std::vector<Wide>()));
  return audit;
}

bool Auditor::needs_complements(const Audit& audit) const {
  const Formula& formula = model_.formula;
  const auto is_blurred = [&](Literal event, Probability below) {
    return formula.is_uncertain(event.node()) && audit.of(Literal(event.node())).off < below;
  };
  const auto blurred_weight = [&](const Sum& sum) {
    long double total = 0;
    for (const auto [event, weight] : sum.terms)
      total += is_blurred(event, blurred_in_a_sum) ? std::abs(weight) : 0;
    return total;
  };
  const auto hinges_on_them = [&](const Sum& sum) {
    long double unsettled = 0;
    for (const auto [event, weight] : sum.terms) {
      const Odds odds = audit.of(event);
      if (is_decided(event)) unsettled += std::abs(weight) * std::min(odds.on, odds.off);
    }
    return unsettled < blurred_in_a_sum * blurred_weight(sum);
  };
  const auto too_close = [&](const Constraint& constraint) {
    if (blurred_weight(constraint.sum) == 0) return false;
    const SplitSum split(constraint.sum, audit);
    return std::ranges::any_of(std::array{constraint.lower, constraint.upper}, [&](double bound) {
      if (!std::isfinite(bound)) return false;
      const SplitSum::Excess excess = split.over(bound);
      return std::abs(excess.amount) <= 2 * excess.rounding;
    });
  };
  return (model_.objective && hinges_on_them(*model_.objective)) ||
         std::ranges::any_of(model_.constraints, hinges_on_them, &Constraint::sum) ||
         std::ranges::any_of(model_.constraints, too_close) ||
         std::ranges::any_of(model_.queries, [&](const NamedEvent& query) {
           return query.event.negated() && is_blurred(query.event, blurred_in_a_query);
         });
}

void Auditor::describe(Audit& audit, std::span<const Wide> chances,
                       std::span<const Wide> complements) const {
  Result& result = audit.description;
  for (const auto& [name, event, where] : model_.queries) {
    Wide chance(audit.of(event).on);
    if (model_.formula.is_uncertain(event.node())) {
      const std::uint32_t number = event_number(problem_, event.node());
      if (!complements.empty() && complements[number].value() < blurred_in_a_sum) {
        chance = event.negated() ? complements[number] : Wide(1 - complements[number].value());
      } else if (!event.negated()) {
        chance = chances[number];
      }
    }
    result.queries.push_back(query_result(name, chance));
  }
  if (model_.objective) result.objective = audit.value(*model_.objective);
  add_budget(model_, audit.strategy, result);
  for (const Constraint& constraint : model_.constraints) {
    const SplitSum split(constraint.sum, audit);
    const auto keeps = [&](double bound, int side) {
      if (!std::isfinite(bound)) return true;
      const SplitSum::Excess excess = split.over(bound);
      return side * excess.amount >= -excess.rounding;
    };
    add_constraint(constraint, split.value(),
                   keeps(constraint.lower, 1) && keeps(constraint.upper, -1), result);
  }
  const bool feasible = std::ranges::all_of(result.constraints, &ConstraintResult::met);
  result.status = feasible ? Status::feasible : Status::infeasible;
}

}  // namespace oddsmith
