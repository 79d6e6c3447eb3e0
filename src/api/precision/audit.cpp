#include "api/precision/audit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <unordered_set>

#include "api/describe.hpp"
#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "model/dependencies.hpp"
#include "support/decimal.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

/// 1 − p is good to a relative 1e-13 above the first, and to 1e-11 above the second.
constexpr Probability blurred_in_a_sum = 1e-3L;
constexpr Probability blurred_in_a_query = 1e-5L;
/// For the complements, once the job's own time is up.
constexpr double complement_grace = 0.25;

template <class Visit>
void each_sum(const Model& model, Visit visit) {
  if (model.objective) visit(*model.objective);
  for (const Constraint& constraint : model.constraints) visit(constraint.sum);
}

std::vector<bool> decided_nodes(const Model& model, const Limits& limits) {
  const Formula& formula = model.formula;
  std::vector<bool> decided(formula.size());
  if (formula.decisions().empty()) return decided;
  std::vector<Literal> roots;
  for (const auto* events : {&model.queries, &model.evidence}) {
    for (const NamedEvent& each : *events) roots.push_back(each.event);
  }
  for (const NodeId node : formula.decisions()) decided[node] = true;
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

Probability chance_in(const QueryResult& query) {
  if (query.exponent == 0) return query.probability;
  const auto exponent = static_cast<Probability>(std::max<std::int64_t>(query.exponent, -4700));
  return std::max(query.probability * std::pow(10.0L, exponent), Wide::least_value);
}

/// A sum as the weights of its likely terms, which add up exactly, and what chance makes of that.
class SplitSum {
 public:
  SplitSum(const Sum& sum, const Audit& audit, const Formula& formula) {
    for (const auto [event, weight] : sum.terms) {
      const Odds odds = audit.of(event);
      if (odds.on > 0.5L) likely_.push_back(weight);
      rest_ += odds.on > 0.5L ? -weight * odds.off : weight * odds.on;
      if (!formula.is_uncertain(event.node())) continue;
      uncertain_ = true;
      const Odds own = audit.of(Literal(event.node()));
      error_ += std::abs(weight) * (audit.has_complements ? std::min(own.on, own.off) : own.on);
    }
    error_ *= 2 * rounding_of(formula);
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

long double rounding_of_inputs(std::span<const double> weights, double bound, long double distance,
                               bool uncertain) {
  const double of_weights = decimal_doubt(weights);
  if (!uncertain) return of_weights + decimal_doubt({&bound, 1});
  // A bound of many digits is likely a value that was printed. Yet its rounding must never count
  // for much beside its distance from certainty.
  const long double of_bound = is_decimal(bound, 13) ? 0 : 2e-13 * std::abs(bound);
  return (of_weights + std::min(of_bound, std::abs(distance))) / 100;
}

void add_probes(Model& model) {
  std::unordered_set<NodeId> asked;
  std::vector<Literal> events;
  for (const NamedEvent& query : model.queries) {
    query.event.negated() ? events.push_back(query.event) : void(asked.insert(query.event.node()));
  }
  each_sum(model, [&](const Sum& sum) {
    for (const Sum::Term& term : sum.terms) events.push_back(term.event);
  });
  for (const Literal event : events) {
    if (model.formula.is_uncertain(event.node()) && asked.insert(event.node()).second)
      model.queries.push_back({"", Literal(event.node()), {}});
  }
}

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

Auditor::Auditor(const Model& model, const Job& job, Describe describe)
    : model_(model),
      job_(job),
      describe_(std::move(describe)),
      decided_(decided_nodes(model, Limits())) {
  for (const NamedEvent& query : model.queries) {
    if (model.formula.is_uncertain(query.event.node()))
      negations_.emplace_back(query.event.node(), true);
  }
  sort_distinct(negations_);
}

std::optional<Audit> Auditor::audit(const Strategy& strategy) {
  if (!describe_) {
    Goal goal = make_goal(model_, Negations::subtract);
    Compiled compiled = compile(model_, goal.events, job_.tuning().compile, job_.limits());
    describe_ = [prepared = std::make_shared<Prepared>(Prepared{
                     model_, std::move(goal), std::move(compiled)})](const Strategy& each) {
      Result result;
      record_circuit(prepared->compiled, result.stats);
      return describe(*prepared, each, result) ? std::optional(result) : std::nullopt;
    };
  }
  std::optional<Result> description = describe_(strategy);
  if (!description) return std::nullopt;
  return audit(strategy, std::move(*description));
}

Audit Auditor::audit(const Strategy& strategy, Result description) {
  Audit audit{strategy, std::move(description), {{always.node(), ~Odds()}}};
  audit.odds.reserve(1 + strategy.size() + negations_.size());
  for (std::size_t i = 0; i < strategy.size(); ++i)
    audit.odds[model_.formula.decisions()[i]] = strategy[i] == 1 ? ~Odds() : Odds();
  for (std::size_t i = 0; i < model_.queries.size(); ++i) {
    const Literal event = model_.queries[i].event;
    const Probability on = chance_in(audit.description.queries.at(i));
    if (!event.negated()) audit.odds[event.node()] = {on, 1 - on};
  }
  if (needs_complements(audit)) {
    audit.has_complements = add_complements(audit);
    audit.lacks_complements = !audit.has_complements;
  }
  restate(audit);
  return audit;
}

bool Auditor::needs_complements(const Audit& audit) const {
  const Formula& formula = model_.formula;
  const auto is_blurred = [&](Literal event, Probability below) {
    return formula.is_uncertain(event.node()) && audit.odds.at(event.node()).off < below;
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
    const SplitSum split(constraint.sum, audit, formula);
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

bool Auditor::add_complements(Audit& audit) {
  CompileSettings settings = job_.tuning().compile;
  settings.representation = Representation::automatic;
  const Limits grace(
      {.seconds = complement_grace, .bytes = job_.options().memory_limit.value_or(0)});
  for (const Limits* limits : {&grace, &job_.limits()}) {
    if (complements_ || out_of_reach_) break;
    try {
      complements_ = within_memory([&] { return compile(model_, negations_, settings, *limits); });
    } catch (const Error& error) {
      if (error.cause() != Error::Cause::limit) throw;
      out_of_reach_ = limits != &grace || error.kind() != "TimeLimit";
    }
  }
  const auto chances = complements_ ? event_chances(*complements_, audit.strategy) : std::nullopt;
  if (!chances) return false;
  for (std::size_t i = 0; i < negations_.size(); ++i)
    audit.odds.at(negations_[i].node()).off = (*chances)[i].value_above_zero();
  for (std::size_t i = 0; i < model_.queries.size(); ++i) {
    const NamedEvent& query = model_.queries[i];
    if (!model_.formula.is_uncertain(query.event.node())) continue;
    const Literal negation(query.event.node(), true);
    const Wide off = (*chances)[std::lower_bound(negations_.begin(), negations_.end(), negation) -
                                negations_.begin()];
    if (off.value() < blurred_in_a_sum) {
      audit.description.queries[i] =
          query_result(query.name, query.event.negated() ? off : Wide(1 - off.value()));
    }
  }
  return true;
}

void Auditor::restate(Audit& audit) const {
  Result& result = audit.description;
  if (model_.objective)
    result.objective = SplitSum(*model_.objective, audit, model_.formula).value() + 0.0;
  result.constraints.resize(model_.budget ? 1 : 0);
  for (const Constraint& constraint : model_.constraints) {
    const SplitSum split(constraint.sum, audit, model_.formula);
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
