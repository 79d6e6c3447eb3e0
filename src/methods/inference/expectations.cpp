#include "methods/inference/expectations.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "circuit/sweep.hpp"
#include "compile/chances.hpp"
#include "model/simplify.hpp"
#include "support/repeats.hpp"

namespace oddsmith::inference {

/// A tunable variable takes the first head whose decision is true. A query becomes the evidence
/// that it holds and may, or fails and may, with a decision for each "may".
class Expectations::Rewriter {
 public:
  Rewriter(const Model& from, std::span<const TunableClause> clauses,
           const std::vector<bool>& is_full)
      : from_(from.formula), uses_(from_.size()) {
    model.name = from.name;
    model.origins = from.origins;
    copy_rules(clauses);
    for (const auto* list : {&from.queries, &from.evidence}) {
      for (const NamedEvent& each : *list) uses_[each.event.node()].assign(2, {});
    }
    for (std::uint32_t clause = 0; clause < clauses.size(); ++clause) {
      for (const std::uint32_t variable : clauses[clause].variables)
        add_instance(clause, from_.variables()[variable], is_full[clause]);
    }
    model.evidence = from.evidence;
    for (const NamedEvent& query : from.queries) {
      const std::uint32_t origin = from_.origin(query.event.node());
      const NodeId seen = to_.add_atom(origin);
      for (const Literal side : {query.event, ~query.event})
        to_.add_rule(seen, std::array{side, Literal(to_.add_decision(origin))});
      model.evidence.push_back({query.name, Literal(seen), query.where});
    }
    model.decision_names.resize(to_.decisions().size());
  }

  Model model;
  std::vector<Head> decisions;  ///< The first of the model's. Two for each query follow.
  std::vector<Head> events;     ///< Its queries.

 private:
  using Body = std::vector<Literal>;

  void copy_rules(std::span<const TunableClause> clauses) {
    std::vector<bool> is_tuned(from_.variables().size());
    for (const TunableClause& clause : clauses) {
      for (const std::uint32_t variable : clause.variables) is_tuned[variable] = true;
    }
    const auto is_outcome = [&](NodeId node) { return from_.kind(node) == Formula::Kind::outcome; };
    for (NodeId node = 1; node < from_.size(); node = to_.size()) {
      if (is_outcome(node) && !is_tuned[from_.variable_of(node)]) {
        to_.copy_variable(from_, from_.variables()[from_.variable_of(node)]);
        continue;
      }
      to_.add_atom(from_.origin(node), from_.recursive(node));
      for (const std::span<const Literal> body : from_.rules(node)) {
        to_.add_rule(node, body);
        for (const Literal literal : body) {
          if (is_outcome(literal.node()) && is_tuned[from_.variable_of(literal.node())])
            uses_[literal.node()].push_back(body);
        }
      }
    }
  }

  /// What must hold for the variable to matter, where that cannot depend on the variable itself.
  /// Counting it elsewhere too would be right, but slow to converge.
  [[nodiscard]] Body condition(const Formula::Variable& variable) const {
    std::optional<Body> common;
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
      if (uses_[node].empty()) continue;
      Body rest(uses_[node][0].begin(), uses_[node][0].end());
      const bool is_plain = uses_[node].size() == 1 && std::erase(rest, Literal(node)) == 1;
      sort_distinct(rest);
      if (!is_plain || (common && *common != rest)) return {};
      common = rest;
    }
    return common.value_or(Body());
  }

  void add_instance(std::uint32_t clause, const Formula::Variable& variable, bool is_full) {
    const std::uint32_t origin = from_.origin(variable.first);
    const Body needed = condition(variable);
    Body body;
    for (std::uint32_t index = 0; index < variable.count + (is_full ? 0 : 1); ++index) {
      const bool is_last = index + (is_full ? 1 : 0) == variable.count;
      if (!is_last) {
        body.emplace_back(to_.add_decision(origin));
        decisions.push_back({clause, index});
      }
      const NodeId taken = index < variable.count ? variable.first + index : to_.add_atom(origin);
      to_.add_rule(taken, body);
      if (!is_last) body.back() = ~body.back();
      Body counted = needed;
      counted.emplace_back(taken);
      const NodeId event = to_.add_atom(origin);
      to_.add_rule(event, counted);
      model.queries.push_back({"", Literal(event), {}});
      events.push_back({clause, index});
    }
  }

  const Formula& from_;
  Formula& to_ = model.formula;
  std::vector<std::vector<std::span<const Literal>>> uses_;  // By tuned outcome.
};

Expectations::Expectations(const Model& model, std::span<const TunableClause> clauses,
                           const std::vector<bool>& is_full, std::span<const Example> examples,
                           const CompileSettings& settings, const Limits& limits)
    : limits_(limits) {
  const Rewriter rewritten(model, clauses, is_full);
  events_ = rewritten.events;
  Model simple = simplify(rewritten.model, limits);
  std::vector<Literal> events;
  for (const NamedEvent& query : simple.queries) events.push_back(query.event);
  const std::size_t decisions = simple.formula.decisions().size();
  compiled_ = *compile(Problem(std::move(simple), std::move(events)), settings, limits);
  inputs_ = inputs_under<double>(compiled_, Strategy(decisions, 1));
  inputs_.resize(compiled_.circuit.gates().begin);

  std::vector<std::vector<std::uint32_t>> coins(decisions);
  for (std::uint32_t coin = 0; coin < compiled_.coins.size(); ++coin) {
    for (const std::uint32_t decision : compiled_.coins[coin].decisions) {
      coins[decision].push_back(coin);
      if (decision < rewritten.decisions.size())
        parameters_.emplace_back(coin, rewritten.decisions[decision]);
    }
  }
  std::map<std::vector<std::uint32_t>, std::size_t> known;
  Ticker ticker(limits);
  for (std::uint32_t index = 0; index < examples.size(); ++index, ticker.tick()) {
    std::vector<std::uint32_t> ruled_out;
    for (const auto& [query, holds] : examples[index].seen)
      std::ranges::copy(coins[rewritten.decisions.size() + 2 * query + (holds ? 1 : 0)],
                        std::back_inserter(ruled_out));
    sort_distinct(ruled_out);
    const auto [entry, is_new] = known.emplace(ruled_out, cases_.size());
    if (is_new) cases_.push_back({index, 0, std::move(ruled_out)});
    ++cases_[entry->second].count;
  }
  grow_within(limits, values_, compiled_.circuit.size());
  grow_within(limits, gradient_, compiled_.circuit.size());
}

void Expectations::set_parameters(const Tallies& chances) {
  for (const auto& [coin, head] : parameters_) {
    const std::vector<double>& all = chances[head.clause];
    const double later = std::accumulate(all.begin() + head.index + 1, all.end(), 0.0);
    const double total = all[head.index] + later;
    inputs_[Circuit::on(coin)] = total > 0 ? all[head.index] / total : 0;
    inputs_[Circuit::off(coin)] = total > 0 ? later / total : 1;
  }
  for (std::size_t slot = 0; slot < inputs_.size(); ++slot) values_[slot].fill(inputs_[slot]);
}

/// For an example whose probability is below the range of a double.
double Expectations::expect_widely(const Case& one, Tallies& counts) {
  const Circuit& circuit = compiled_.circuit;
  std::vector<Wide> values(circuit.size());
  for (std::size_t slot = 0; slot < inputs_.size(); ++slot) values[slot] = Wide(inputs_[slot]);
  for (const std::uint32_t coin : one.ruled_out)
    std::swap(values[Circuit::on(coin)], values[Circuit::off(coin)]);
  sweep_values(circuit, values);
  const Wide chance = values[compiled_.evidence.value_or(Circuit::one)];
  if (chance.is_zero()) {
    impossible_.push_back(one.first);
    return 0;
  }
  const std::vector<Wide> gradient = sweep_gradient(circuit, compiled_.root, values);
  for (std::size_t event = 0; event < events_.size(); ++event)
    counts[events_[event].clause][events_[event].index] +=
        one.count * static_cast<double>((gradient[circuit.weight(event)] / chance).value());
  return one.count * chance.log10() * std::log(10.0);
}

double Expectations::expect(const Tallies& chances, Tallies& counts) {
  const Circuit& circuit = compiled_.circuit;
  const Kernels& kernel = kernels(true);
  set_parameters(chances);
  counts = chances;
  for (std::vector<double>& each : counts) std::ranges::fill(each, 0);
  impossible_.clear();
  std::fill_n(gradient_.begin(), circuit.gates().begin, Lanes{});
  long double likelihood = 0;
  for (std::size_t first = 0; first < cases_.size(); first += lane_count) {
    limits_.check();
    const std::span<const Case> batch =
        std::span(cases_).subspan(first, std::min(lane_count, cases_.size() - first));
    const auto flip = [&] {
      for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        for (const std::uint32_t coin : batch[lane].ruled_out)
          std::swap(values_[Circuit::on(coin)][lane], values_[Circuit::off(coin)][lane]);
      }
    };
    flip();
    kernel.values(circuit, circuit.gates(), values_.data());
    std::fill(gradient_.begin() + circuit.gates().begin, gradient_.end(), Lanes{});
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      const double chance = values_[compiled_.evidence.value_or(Circuit::one)][lane];
      const bool is_faint = chance < 1e-250;
      likelihood +=
          is_faint ? expect_widely(batch[lane], counts) : batch[lane].count * std::log(chance);
      if (!is_faint) gradient_[compiled_.root][lane] += batch[lane].count / chance;
    }
    kernel.gradient(circuit, circuit.gates(), values_.data(), gradient_.data());
    flip();
  }
  for (std::size_t event = 0; event < events_.size(); ++event) {
    const Lanes& sums = gradient_[circuit.weight(event)];
    counts[events_[event].clause][events_[event].index] += std::reduce(sums.begin(), sums.end());
  }
  return static_cast<double>(likelihood);
}

}  // namespace oddsmith::inference
