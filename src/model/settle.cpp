#include "model/simplify.hpp"

namespace oddsmith {
namespace {

/// A decision that is made becomes an atom, with a rule if it is true.
Formula settled_formula(const Formula& from, const Strategy& partial) {
  Formula to;
  for (NodeId node = 1; node < from.size(); node = to.size()) {
    const Formula::Kind kind = from.kind(node);
    const bool is_decision = kind == Formula::Kind::decision;
    if (kind == Formula::Kind::outcome) {
      to.copy_variable(from, from.variables()[from.variable_of(node)]);
    } else if (kind == Formula::Kind::target) {
      to.add_target(from.event_of(node));
    } else if (is_decision && partial[from.decision_of(node)] == undecided) {
      to.add_decision(from.origin(node));
    } else {
      to.add_atom(from.origin(node), from.recursive(node));
      if (is_decision && partial[from.decision_of(node)] == 1) to.add_rule(node, {});
      for (const auto body : from.rules(node)) to.add_rule(node, body);
    }
  }
  return to;
}

/// Nothing simplifies a network's model, so its sums take the constants themselves.
void settle_network(Model& model, const Strategy& partial) {
  std::vector<std::uint32_t> number;
  for (std::uint32_t open = 0; const std::uint8_t value : partial)
    number.push_back(value == undecided ? open++ : no_decision);
  Network network = *model.network;
  network.coins = {};
  const Coins& coins = model.network->coins;
  for (std::size_t link = 0; link < coins.size(); ++link) {
    const auto [decisions, odds] = coins[link];
    Coin rest;
    std::vector<std::size_t> options{0};
    for (std::size_t bit = 0; bit < decisions.size(); ++bit) {
      const std::uint8_t value = partial[decisions[bit]];
      const std::size_t known = options.size();
      if (value == undecided) rest.decisions.push_back(number[decisions[bit]]);
      for (std::size_t i = 0; i < known && value != 0; ++i) {
        const std::size_t with = options[i] | std::size_t{1} << bit;
        (value == undecided ? options.emplace_back() : options[i]) = with;
      }
    }
    for (const std::size_t option : options) rest.odds.push_back(odds[option]);
    network.coins.push_back(rest);
  }
  model.network = std::make_shared<const Network>(std::move(network));

  const auto settle_terms = [&](Sum& sum) {
    for (auto& [event, weight] : sum.terms) {
      if (model.formula.kind(event.node()) != Formula::Kind::decision) continue;
      const std::uint8_t value = partial[model.formula.decision_of(event.node())];
      if (value != undecided) event = (value == 1) != event.negated() ? always : never;
    }
  };
  if (model.objective) settle_terms(*model.objective);
  for (Constraint& constraint : model.constraints) settle_terms(constraint.sum);
}

}  // namespace

Model settle(Model model, const Strategy& partial) {
  if (model.network) settle_network(model, partial);
  model.formula = settled_formula(model.formula, partial);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < model.decision_names.size(); ++i) {
    if (partial[i] == undecided) names.push_back(std::move(model.decision_names[i]));
  }
  model.decision_names = std::move(names);
  return model;
}

}  // namespace oddsmith
