#include "oracle/enumeration.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith::oracle {
namespace {

using Truth = std::vector<char>;

/// The least model of the rules, with negated literals read from `assumed`.
Truth least_model(const Formula& formula, Truth truth, const Truth& assumed) {
  const auto holds = [&](Literal literal) {
    return literal.negated() ? assumed[literal.node()] == 0 : truth[literal.node()] != 0;
  };
  for (bool grew = true; grew;) {
    grew = false;
    for (NodeId node = formula.size(); node-- > 0;) {
      for (const auto body : formula.rules(node)) {
        if (truth[node] == 0 && std::all_of(body.begin(), body.end(), holds)) {
          truth[node] = 1;
          grew = true;
        }
      }
    }
  }
  return truth;
}

/// The alternating fixpoint, which settles one more level of negation in each round.
Truth consequences(const Formula& formula, const Truth& facts) {
  Truth assumed = facts;
  for (NodeId round = 0; round <= formula.size(); ++round) {
    Truth derived = least_model(formula, facts, assumed);
    if (derived == assumed) return derived;
    assumed = std::move(derived);
  }
  throw std::logic_error("the formula has a cycle through negation");
}

/// Calls `visit(truth, probability)` for each world.
template <class Visit>
void each_world(const Formula& formula, Truth& facts, std::size_t next, Probability mass,
                Visit& visit) {
  if (mass <= 0) return;
  if (next == formula.variables().size()) return visit(consequences(formula, facts), mass);
  const Formula::Variable& variable = formula.variables()[next];
  for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
    facts[node] = 1;
    each_world(formula, facts, next + 1, mass * formula.probability(node), visit);
    facts[node] = 0;
  }
  each_world(formula, facts, next + 1, mass * formula.leftover(variable), visit);
}

template <class Visit>
void each_feasible(const Model& model, Visit visit) {
  const std::size_t count = model.formula.decisions().size();
  for (std::uint64_t bits = 0; bits < std::uint64_t{1} << count; ++bits) {
    Strategy strategy(count);
    for (std::size_t i = 0; i < count; ++i) strategy[i] = bits >> i & 1U;
    if (model.budget && std::count(strategy.begin(), strategy.end(), 1) > *model.budget) continue;
    const Evaluation evaluation = evaluate(model, strategy);
    if (evaluation.feasible) visit(strategy, evaluation);
  }
}

}  // namespace

Evaluation evaluate(const Model& model, const Strategy& strategy) {
  const Formula& formula = model.formula;
  Truth facts(formula.size());
  facts[0] = 1;
  for (std::size_t i = 0; i < strategy.size(); ++i) {
    facts[formula.decisions()[i]] = static_cast<char>(strategy[i]);
  }
  std::vector<Probability> mass_of(2 * formula.size());  // By literal, jointly with the evidence.
  auto visit = [&](const Truth& truth, Probability mass) {
    for (const NamedEvent& known : model.evidence) {
      if ((truth[known.event.node()] != 0) == known.event.negated()) return;
    }
    for (NodeId node = 0; node < formula.size(); ++node) {
      mass_of[Literal(node, truth[node] == 0).code()] += mass;
    }
  };
  each_world(formula, facts, 0, 1, visit);

  Evaluation result;
  result.possible = result.feasible = mass_of[always.code()] > 0;
  if (!result.possible) return result;
  for (const Probability mass : mass_of) result.chances.push_back(mass / mass_of[always.code()]);
  const auto chance = [&](Literal event) { return result.chances[event.code()]; };
  const auto total = [&](const Sum& sum) {
    Probability value = 0;
    for (const Sum::Term& term : sum.terms) value += term.weight * chance(term.event);
    return static_cast<double>(value);
  };
  if (model.objective) result.objective = total(*model.objective);
  for (const NamedEvent& query : model.queries) {
    result.queries.push_back(static_cast<double>(chance(query.event)));
  }
  for (const Constraint& constraint : model.constraints) {
    const double value = total(constraint.sum);
    result.constraints.push_back(value);
    const auto slack = [](double bound) { return 1e-13 * std::abs(bound) + 1e-14; };
    if (value < constraint.lower - slack(constraint.lower) ||
        value > constraint.upper + slack(constraint.upper)) {
      result.feasible = false;
    }
  }
  if (model.budget && std::count(strategy.begin(), strategy.end(), 1) > *model.budget) {
    result.feasible = false;
  }
  return result;
}

std::vector<Strategy> feasible_strategies(const Model& model) {
  std::vector<Strategy> all;
  each_feasible(model, [&](const Strategy& found, const Evaluation&) { all.push_back(found); });
  return all;
}

std::optional<double> optimum(const Model& model) {
  std::optional<double> best;
  each_feasible(model, [&](const Strategy&, const Evaluation& found) {
    if (!best || (model.minimize ? found.objective < *best : found.objective > *best)) {
      best = found.objective;
    }
  });
  return best;
}

}  // namespace oddsmith::oracle
