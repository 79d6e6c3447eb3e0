#include "model/fold.hpp"

#include <algorithm>

namespace oddsmith {
namespace {

constexpr int max_guard_steps = 500;
constexpr double max_cases = 4096;

}  // namespace

Folder::Folder(const Formula& formula)
    : formula_(formula),
      strategy_(formula.decisions().size()),
      settled_(formula.variables().size(), unsettled) {}

bool Folder::gather(Guard guard, Support& support) const {
  int steps_left = max_guard_steps;
  return gather(guard, support, steps_left);
}

bool Folder::gather(Guard guard, Support& support, int& steps_left) const {
  for (const Literal literal : guard) {
    const NodeId node = literal.node();
    if (--steps_left < 0 || formula_.recursive(node)) return false;
    if (formula_.kind(node) == Formula::Kind::outcome) {
      support.variables.push_back(formula_.variable_of(node));
    } else if (formula_.kind(node) == Formula::Kind::decision) {
      support.decisions.push_back(formula_.decision_of(node));
    }
    for (const Guard body : formula_.rules(node)) {
      if (!gather(body, support, steps_left)) return false;
    }
  }
  return true;
}

// With the decisions and the repeated variables settled, all parts of a guard are independent.
Odds Folder::odds_of(Guard guard) const {
  Odds all{1, 0};
  for (const Literal literal : guard) {
    const Odds odds = odds_of(literal.node());
    all = all & (literal.negated() ? ~odds : odds);
  }
  return all;
}

Odds Folder::odds_of(NodeId node) const {
  const auto certain = [](bool holds) { return holds ? Odds{1, 0} : Odds{0, 1}; };
  switch (formula_.kind(node)) {
    case Formula::Kind::truth:
      return certain(true);
    case Formula::Kind::decision:
      return certain(strategy_[formula_.decision_of(node)] != 0);
    case Formula::Kind::outcome: {
      const NodeId settled = settled_[formula_.variable_of(node)];
      if (settled != unsettled) return certain(settled == node);
      return formula_.odds(node);
    }
    case Formula::Kind::atom:
    case Formula::Kind::target:
      break;
  }
  Odds any;
  for (const Guard body : formula_.rules(node)) any = any | odds_of(body);
  return any;
}

Odds Folder::average(std::span<const Guard> guards, std::span<const std::uint32_t> repeated) {
  if (repeated.empty()) {
    Odds any;
    for (const Guard guard : guards) any = any | odds_of(guard);
    return any;
  }
  const Formula::Variable& variable = formula_.variables()[repeated[0]];
  Odds total{0, 0};
  const auto add_case = [&](NodeId outcome, Probability mass) {
    settled_[repeated[0]] = outcome;
    const Odds odds = average(guards, repeated.subspan(1));
    total = {total.on + mass * odds.on, total.off + mass * odds.off};
  };
  add_case(0, formula_.leftover(variable));
  for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
    add_case(node, formula_.probability(node));
  }
  settled_[repeated[0]] = unsettled;
  return total;
}

std::optional<Coin> Folder::fold(std::span<const Guard> guards,
                                 std::vector<std::uint32_t> decisions) {
  if (decisions.size() > max_decisions) return std::nullopt;
  scratch_.variables.clear();
  scratch_.decisions.clear();
  for (const Guard guard : guards) {
    if (!gather(guard, scratch_)) return std::nullopt;
  }
  std::vector<std::uint32_t>& uses = scratch_.variables;
  std::sort(uses.begin(), uses.end());
  std::vector<std::uint32_t> repeated;
  const std::size_t options = std::size_t{1} << decisions.size();
  auto cases = static_cast<double>(options);
  for (std::size_t i = 1; i < uses.size(); ++i) {
    if (uses[i] != uses[i - 1] || (!repeated.empty() && repeated.back() == uses[i])) continue;
    repeated.push_back(uses[i]);
    cases *= formula_.variables()[uses[i]].count + 1;
  }
  if (cases > max_cases) return std::nullopt;

  Coin coin{std::move(decisions), std::vector<Odds>(options)};
  for (std::size_t option = 0; option < options; ++option) {
    for (std::size_t i = 0; i < coin.decisions.size(); ++i) {
      strategy_[coin.decisions[i]] = option >> i & 1U;
    }
    coin.odds[option] = average(guards, repeated).normalised();
  }
  return coin;
}

}  // namespace oddsmith
