#include "solve/reuse/dials.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <stdexcept>

#include "circuit/sweep.hpp"
#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "model/simplify.hpp"
#include "solve/precision/precision.hpp"
#include "solve/workspace.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

/// Its range spares long evidence from underflow.
using Number = long double;

bool depends_on(const Coin& coin, std::uint32_t bit) {
  for (std::size_t option = 0; option < coin.odds.size(); ++option) {
    const Odds& other = coin.odds[option ^ std::size_t{1} << bit];
    if (coin.odds[option].on != other.on || coin.odds[option].off != other.off) return true;
  }
  return false;
}

/// A goal takes an event that is just a decision for certain, whatever the evidence. A dial is not.
void shield_dials(Model& model, std::size_t decisions) {
  Formula& formula = model.formula;
  const auto shield = [&](Literal& event) {
    const NodeId node = event.node();
    if (formula.kind(node) != Formula::Kind::decision || formula.decision_of(node) < decisions)
      return;
    const NodeId atom = formula.add_atom(formula.origin(node));
    formula.add_rule(atom, std::array{event});
    event = Literal(atom);
  };
  const auto shield_terms = [&](Sum& sum) {
    for (Sum::Term& term : sum.terms) shield(term.event);
  };
  for (NamedEvent& query : model.queries) shield(query.event);
  if (model.objective) shield_terms(*model.objective);
  for (Constraint& constraint : model.constraints) shield_terms(constraint.sum);
}

}  // namespace

DialledCircuit::DialledCircuit(const Ground& ground, const NodeChances& chances, bool open_facts,
                               const Job& job)
    : ground_(ground),
      built_in_(chances),
      open_facts_(open_facts),
      problem_(dialled_model(chances, open_facts, job.limits())),
      auditor_(problem_) {
  CompileSettings settings = job.tuning().compile;
  if (try_circuit(settings, job.limits())) return;
  settings.representation = Representation::bdd;
  if (!try_circuit(settings, job.limits())) throw std::logic_error("two coins share a variable");
}

Model DialledCircuit::dialled_model(const NodeChances& chances, bool open_facts,
                                    const Limits& limits) {
  Model model = ground_.model();
  const std::size_t decisions = model.decision_names.size();
  Formula& formula = model.formula;
  formula = restate(formula, chances, open_facts ? &opened_ : nullptr);
  for (NamedEvent known : ground_.observed()) {
    const NodeId node = known.event.node();
    const Literal dial(formula.add_decision(formula.origin(node)));
    const NodeId agrees = formula.add_atom(formula.origin(node), formula.recursive(node));
    formula.add_rule(agrees, std::array{known.event, dial});
    formula.add_rule(agrees, std::array{~known.event, ~dial});
    known.event = Literal(agrees);
    model.evidence.push_back(std::move(known));
  }
  model.decision_names.resize(formula.decisions().size());
  model.budget.reset();
  model = simplify(model, limits);
  shield_dials(model, decisions);
  return model;
}

bool DialledCircuit::try_circuit(const CompileSettings& settings, const Limits& limits) {
  compiled_ = *compile(problem_, settings, limits);
  coins_ = compiled_.coins;
  uses_.assign(problem_.model().decision_names.size(), {});
  for (std::uint32_t index = 0; index < coins_.size(); ++index) {
    const Coin& coin = coins_[index];
    for (std::uint32_t bit = 0; bit < coin.decisions.size(); ++bit) {
      if (depends_on(coin, bit)) uses_[coin.decisions[bit]].push_back({index, bit});
    }
  }
  const auto facts =
      std::span(uses_).subspan(ground_.model().decision_names.size(), opened_.size());
  return std::ranges::all_of(facts, [](const std::vector<Use>& uses) { return uses.size() < 2; });
}

bool DialledCircuit::serves(const NodeChances& chances, bool open_facts) const {
  if (!open_facts_) return !open_facts && chances == built_in_;
  NodeChances rest = chances;
  for (const NodeId node : opened_) rest[node] = built_in_[node];
  return rest == built_in_;
}

Odds DialledCircuit::average(const Coin& coin, std::optional<std::uint32_t> decision,
                             Probability value) const {
  Odds total{0, 0};
  for (std::size_t option = 0; option < coin.odds.size(); ++option) {
    Probability mass = 1;
    for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
      const std::uint32_t each = coin.decisions[bit];
      const Probability level = each == decision ? value : levels_[each];
      mass *= (option >> bit & 1U) != 0 ? level : complement(level);
    }
    total = {total.on + mass * coin.odds[option].on, total.off + mass * coin.odds[option].off};
  }
  return total;
}

void DialledCircuit::set(const Strategy& strategy, const NodeChances& chances,
                         const Changes& changes) {
  strategy_ = strategy;
  levels_.assign(strategy.begin(), strategy.end());
  for (const NodeId node : opened_) levels_.push_back(chances[node]);
  for (const auto& [name, holds] : changes.evidence) levels_.push_back(holds ? 1 : 0);
  for (std::size_t index = 0; index < coins_.size(); ++index) {
    Coin& averaged = compiled_.coins[index];
    averaged.decisions.clear();
    averaged.odds.assign(1, average(coins_[index]));
  }
}

std::optional<Result> DialledCircuit::evaluate(std::optional<std::int64_t> budget) const {
  const Model& model = problem_.model();
  const auto chances =
      has_delicate_bound(model) ? std::nullopt : event_chances(compiled_, strategy_);
  if (!chances) return std::nullopt;
  Result result = auditor_.audit(strategy_, *chances, nullptr).description;
  if (has_blurred_value(model, result)) return std::nullopt;
  result.strategy = names_of(model, strategy_);
  result.method = "evaluate";
  record_circuit(compiled_, result.stats);
  if (!budget) return result;
  const auto spent = std::ssize(result.strategy);
  result.constraints.insert(
      result.constraints.begin(),
      {"budget", static_cast<double>(spent), {}, static_cast<double>(*budget), spent <= *budget});
  if (spent > *budget) result.status = Status::infeasible;
  return result;
}

std::optional<Gradient> DialledCircuit::differentiate(std::optional<std::uint32_t> query,
                                                      const Limits& limits) const {
  const Goal& goal = problem_.goal();
  const Compiled& compiled = compiled_;
  const Circuit& circuit = compiled.circuit;
  const Form form =
      query ? goal.queries[*query] : (problem_.model().minimize ? -goal.objective : goal.objective);
  std::vector<Number> values = inputs_under<Number>(compiled, strategy_);
  for (const auto [event, weight] : form.events) values[circuit.weight(event)] = weight;
  sweep_values(circuit, values);
  const Slot given = compiled.evidence.value_or(Circuit::one);
  if (values[given] == 0) return std::nullopt;
  const Number mean = values[compiled.root] / values[given];
  const std::vector<Number> by_sum = sweep_gradient(circuit, compiled.root, values);
  const std::vector<Number> by_given = sweep_gradient(circuit, given, values);
  // What a slot gains when the coin's decision or dial goes from false to true.
  const auto rise = [&](const std::vector<Number>& gradient, Use use) {
    const Coin& coin = coins_[use.coin];
    const Odds high = average(coin, coin.decisions[use.bit], 1);
    const Odds low = average(coin, coin.decisions[use.bit], 0);
    return (high.on - low.on) * gradient[Circuit::on(use.coin)] +
           (high.off - low.off) * gradient[Circuit::off(use.coin)];
  };
  const auto flip_effect = [&](std::uint32_t decision) -> Number {
    if (uses_[decision].empty()) return 0;
    if (uses_[decision].size() == 1 && !compiled.evidence) return rise(by_sum, uses_[decision][0]);
    limits.check();
    std::vector<Number> other = values;
    for (const Use use : uses_[decision]) {
      const Odds odds = average(coins_[use.coin], decision, 1 - levels_[decision]);
      other[Circuit::on(use.coin)] = odds.on;
      other[Circuit::off(use.coin)] = odds.off;
    }
    sweep_values(circuit, other);
    if (other[given] == 0) return std::numeric_limits<Number>::quiet_NaN();
    return (other[compiled.root] / other[given] - mean) * (strategy_[decision] == 1 ? -1 : 1);
  };

  Gradient gradient;
  gradient.value = static_cast<double>(form.direct_value(strategy_) + mean);
  for (std::uint32_t decision = 0; decision < strategy_.size(); ++decision) {
    gradient.decisions.emplace_back(problem_.model().decision_names[decision],
                                    static_cast<double>(flip_effect(decision)));
  }
  for (const auto [decision, weight] : form.decisions)
    gradient.decisions[decision].second += weight;
  for (const Fact& fact : ground_.facts()) {
    const auto at = std::ranges::lower_bound(opened_, fact.node);
    if (at == opened_.end() || *at != fact.node) continue;
    Number slope = 0;
    for (const Use use : uses_[strategy_.size() + (at - opened_.begin())])
      slope += (rise(by_sum, use) - mean * rise(by_given, use)) / values[given];
    gradient.probabilities.emplace_back(fact.name, static_cast<double>(slope));
  }
  return gradient;
}

}  // namespace oddsmith
