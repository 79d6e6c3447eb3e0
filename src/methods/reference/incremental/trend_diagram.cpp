#include "methods/reference/incremental/trend_diagram.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace oddsmith::incremental {
namespace {

bool may_hold(Guard body, const std::vector<bool>& possible) {
  return std::ranges::all_of(body,
                             [&](Literal each) { return each.negated() || possible[each.node()]; });
}

}  // namespace

TrendDiagram::TrendDiagram(const Formula& formula, std::vector<Literal> events,
                           const SddSpace& space, bool lazy, const Limits& limits)
    : formula_(formula),
      events_(std::move(events)),
      space_(space),
      limits_(limits),
      dependencies_(formula, events_, limits),
      functions_(formula, dependencies_, events_, *space.manager, limits),
      built_(dependencies_.group_count()),
      changed_(formula.size()),
      restored_(formula.size(), !lazy) {
  for (const NodeId node : dependencies_.nodes()) {
    if (formula.kind(node) == Formula::Kind::decision)
      decisions_.push_back(formula.decision_of(node));
  }
  if (lazy) restore_negated();
}

/// Below a negation, an assumption would err the other way.
void TrendDiagram::restore_negated() {
  std::vector<Literal> negated;
  for (const NodeId node : dependencies_.nodes()) {
    for (const Guard body : formula_.rules(node))
      std::ranges::copy_if(body, std::back_inserter(negated), &Literal::negated);
  }
  const Dependencies below(formula_, negated, limits_);
  for (const NodeId node : below.nodes()) restored_[node] = true;
}

sdd::Sdd TrendDiagram::leaf_function(NodeId leaf, bool assumed) const {
  sdd::Manager& manager = *space_.manager;
  if (formula_.kind(leaf) == Formula::Kind::decision)
    return manager.constant(strategy_[formula_.decision_of(leaf)] == 1);
  if (formula_.kind(leaf) == Formula::Kind::truth) return manager.constant(true);
  return restored_[leaf] ? space_.leaves.function(leaf, manager) : manager.constant(assumed);
}

bool TrendDiagram::update(const Strategy& strategy, bool assumed) {
  const auto differs = [&](std::uint32_t each) { return strategy[each] != strategy_[each]; };
  if (roots_.empty() || std::ranges::any_of(decisions_, differs)) {
    strategy_ = strategy;
    find_needed();
  }
  Ticker ticker(limits_);
  for (std::uint32_t index = 0; index < dependencies_.group_count(); ++index) {
    ticker.tick();
    const NodeId first = dependencies_.group(index)[0];
    if (formula_.kind(first) == Formula::Kind::atom) {
      update_atoms(index);
      continue;
    }
    sdd::Sdd function = leaf_function(first, assumed);
    changed_[first] = function != functions_.at(first);
    functions_.at(first) = std::move(function);
  }
  roots_.clear();
  for (const Literal event : events_) roots_.push_back(functions_.function(event));
  return std::ranges::any_of(events_, [&](Literal event) { return changed_[event.node()]; });
}

/// A group that is not needed is left false, which only rules that cannot apply will see.
void TrendDiagram::update_atoms(std::uint32_t index) {
  const std::span<const NodeId> group = dependencies_.group(index);
  const bool needed = std::ranges::any_of(group, [&](NodeId atom) { return is_needed_[atom]; });
  bool stale = roots_.empty() || built_[index] != needed;
  if (needed)
    functions_.each_operand(index, [&](NodeId operand) { stale = stale || changed_[operand]; });
  built_[index] = needed;
  if (stale) {
    for (const NodeId atom : group)
      before_.push_back(std::exchange(functions_.at(atom), space_.manager->constant(false)));
    if (needed) functions_.build_atoms(index);
  }
  for (std::size_t i = 0; i < group.size(); ++i)
    changed_[group[i]] = stale && before_[i] != functions_.at(group[i]);
  before_.clear();
}

/// Those that hold in some world, or more: every outcome and every negation counts as true.
std::vector<bool> TrendDiagram::possible_nodes() const {
  std::vector<bool> possible(formula_.size());
  Ticker ticker(limits_);
  const auto derive = [&](NodeId node) {
    ticker.tick();
    const Formula::Kind kind = formula_.kind(node);
    if (kind == Formula::Kind::decision) return strategy_[formula_.decision_of(node)] == 1;
    for (const Guard body : formula_.rules(node)) {
      if (may_hold(body, possible)) return true;
    }
    return kind != Formula::Kind::atom;
  };
  for (std::uint32_t index = 0; index < dependencies_.group_count(); ++index) {
    for (bool growing = true; std::exchange(growing, false);) {
      for (const NodeId node : dependencies_.group(index)) {
        if (!possible[node] && derive(node)) possible[node] = growing = true;
      }
    }
  }
  return possible;
}

/// Walks down from the events through the rules that can apply.
void TrendDiagram::find_needed() {
  const std::vector<bool> possible = possible_nodes();
  is_needed_.assign(formula_.size(), false);
  needed_.clear();
  const auto reach = [&](Literal literal) {
    if (!is_needed_[literal.node()]) needed_.push_back(literal.node());
    is_needed_[literal.node()] = true;
  };
  std::ranges::for_each(events_, reach);
  for (std::size_t next = 0; next < needed_.size(); ++next) {
    for (const Guard body : formula_.rules(needed_[next])) {
      if (may_hold(body, possible)) std::ranges::for_each(body, reach);
    }
  }
}

std::vector<NodeId> TrendDiagram::doubtful(bool assumed) const {
  std::vector<NodeId> reached = needed_;
  std::erase_if(reached, [&](NodeId node) {
    return formula_.kind(node) != Formula::Kind::outcome || restored_[node];
  });
  // Among equals, those nearest to the events come first.
  std::ranges::stable_sort(reached, {}, [&](NodeId outcome) {
    return assumed ? formula_.probability(outcome) : -formula_.probability(outcome);
  });
  return reached;
}

void TrendDiagram::restore(NodeId outcome, std::size_t depth) {
  restored_[outcome] = true;
  trail_.emplace_back(depth, outcome);
}

void TrendDiagram::backtrack(std::size_t depth) {
  for (; !trail_.empty() && trail_.back().first >= depth; trail_.pop_back())
    restored_[trail_.back().second] = false;
}

}  // namespace oddsmith::incremental
