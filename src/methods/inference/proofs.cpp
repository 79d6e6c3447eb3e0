#include "methods/inference/proofs.hpp"

#include "methods/inference/least_model.hpp"
#include "support/invariant.hpp"

namespace oddsmith::inference {
namespace {

constexpr std::uint8_t fails = 0;
constexpr std::uint8_t may_hold = 2;
constexpr std::uint8_t surely_holds = 3;

std::uint8_t opposite(std::uint8_t truth) {
  return truth == may_hold ? may_hold : surely_holds - truth;
}

/// Right for an outcome or a probabilistic fact.
Probability rough_chance(const Formula& formula, NodeId node) {
  const Formula::Rules rules = formula.rules(node);
  if (!rules.empty() && !(*rules.begin()).empty()) node = (*rules.begin()).back().node();
  return formula.kind(node) == Formula::Kind::outcome ? formula.probability(node) : 0.5L;
}

}  // namespace

Proofs::Proofs(const Formula& formula, std::vector<Literal> goal, const Limits& limits)
    : formula_(formula),
      goal_(std::move(goal)),
      dependencies_(formula, goal_, limits),
      ticker_(limits) {}

Probability Proofs::most() const {
  Probability total = proved_;
  for (const auto& [chance, part] : open_) total += chance;
  return total;
}

std::uint8_t Proofs::truth(Literal literal) const {
  return literal.negated() ? opposite(bits_[literal.node()]) : bits_[literal.node()];
}

/// Returns what the part says, less what the rest of that implies.
std::vector<Literal> Proofs::assume(std::uint32_t part) {
  bits_.assign(formula_.size(), may_hold);
  std::vector<Literal> outcomes;
  for (; part != 0; part = parts_[part].parent) {
    const Literal outcome = parts_[part].outcome;
    if (bits_[outcome.node()] != may_hold) continue;
    const Formula::Variable& variable = formula_.variables()[formula_.variable_of(outcome.node())];
    if (!outcome.negated()) std::fill_n(&bits_[variable.first], variable.count, fails);
    bits_[outcome.node()] = outcome.negated() ? fails : surely_holds;
    outcomes.push_back(outcome);
  }
  fill_least_model(formula_, dependencies_, surely_holds, &opposite, bits_, ticker_);
  std::ranges::reverse(outcomes);
  return outcomes;
}

/// The nearest one on which the goal still hangs, by way of the rules that look likeliest.
NodeId Proofs::next_outcome() const {
  std::vector<bool> is_seen(bits_.size());
  std::vector<Literal> stack(goal_.rbegin(), goal_.rend());
  for (;;) {
    ensure(!stack.empty(), "an open goal depends on an open outcome");
    const NodeId node = stack.back().node();
    stack.pop_back();
    if (bits_[node] != may_hold || is_seen[node]) continue;
    is_seen[node] = true;
    if (formula_.kind(node) == Formula::Kind::outcome) return node;
    std::vector<std::pair<Probability, std::span<const Literal>>> bodies;
    for (const std::span<const Literal> body : formula_.rules(node)) {
      Probability promise = 1;
      for (const Literal own : body) {
        const Probability chance = rough_chance(formula_, own.node());
        if (truth(own) == may_hold) promise *= own.negated() ? 1 - chance : chance;
      }
      if (std::ranges::none_of(body, [&](Literal own) { return truth(own) == fails; }))
        bodies.emplace_back(promise, body);
    }
    std::ranges::stable_sort(bodies, {}, [](const auto& each) { return -each.first; });
    for (auto each = bodies.rbegin(); each != bodies.rend(); ++each) {
      for (const bool wants_outcomes : {false, true}) {
        std::copy_if(each->second.rbegin(), each->second.rend(), std::back_inserter(stack),
                     [&](Literal own) {
                       return (formula_.kind(own.node()) == Formula::Kind::outcome) ==
                              wants_outcomes;
                     });
      }
    }
  }
}

void Proofs::split(const Open& whole, NodeId outcome) {
  const Formula::Variable& variable = formula_.variables()[formula_.variable_of(outcome)];
  Probability others = formula_.leftover(variable);
  for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
    others += node != outcome && bits_[node] == may_hold ? formula_.probability(node) : 0;
  const Probability own = formula_.probability(outcome);
  for (const bool negated : {false, true}) {
    const Probability share = negated ? others : own;
    if (share == 0) continue;
    open_.emplace_back(whole.first * share / (own + others), parts_.size());
    std::ranges::push_heap(open_);
    parts_.push_back({whole.second, Literal(outcome, negated)});
  }
}

std::optional<Proofs::Proof> Proofs::next(double& steps) {
  while (!open_.empty() && steps > 0) {
    steps -= static_cast<double>(formula_.size() + formula_.literal_count() + 100);
    ticker_.tick();
    const Open top = open_.front();
    std::vector<Literal> outcomes = assume(top.second);
    std::ranges::pop_heap(open_);
    open_.pop_back();
    std::uint8_t all = surely_holds;
    for (const Literal literal : goal_) all &= truth(literal);
    if (all == may_hold) split(top, next_outcome());
    if (all != surely_holds) continue;
    proved_ += top.first;
    return Proof{std::move(outcomes), top.first};
  }
  return std::nullopt;
}

}  // namespace oddsmith::inference
