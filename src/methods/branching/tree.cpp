#include "methods/branching/tree.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace oddsmith::branching {
namespace {

constexpr std::size_t heap_bytes = std::size_t{64} << 20U;

/// The open decision that matters most to the first sum that has events, and the better value.
std::optional<std::pair<std::uint32_t, std::uint8_t>> choose(const Assessment& assessment,
                                                             const Partial& partial,
                                                             bool objective_has_events) {
  const bool by_row = !objective_has_events && assessment.estimates.size() > 1;
  const Estimate& estimate = assessment.estimates[by_row ? 1 : 0];
  const Weighted* best = nullptr;
  // Where excluding is free, the largest gain comes first: once none is left, the node is closed.
  const auto merit = [&](const Weighted& pull) {
    return estimate.pulls.empty() && pull.weight < 0 ? -1 / (1 - pull.weight)
                                                     : std::abs(pull.weight);
  };
  for (const Weighted& pull : estimate.pulls.empty() ? estimate.caps[0].slopes : estimate.pulls) {
    if (partial[pull.index] == open && (best == nullptr || merit(pull) > merit(*best)))
      best = &pull;
  }
  if (best == nullptr) return std::nullopt;
  return std::pair(best->index, static_cast<std::uint8_t>(best->weight > 0 ? 1 : 0));
}

}  // namespace

Tree::Tree(const Goal& goal, Relaxation& relaxation, const Limits& limits, Incumbent& incumbent,
           std::function<void(const Strategy&)> collector)
    : goal_(goal),
      relaxation_(relaxation),
      limits_(limits),
      incumbent_(incumbent),
      collector_(std::move(collector)),
      pruner_(goal),
      heap_capacity_(collector_ ? 0 : heap_bytes / (256 + 17 * goal.decision_count)) {
  submit({Partial(goal.decision_count, open), goal.objective.ceiling(), nullptr});
}

// The heap gives the best bound first, which closes the gap soonest. Once it is full, the stack
// takes over, whose depth-first order needs no more memory.
void Tree::postpone(Node node) {
  if (node.bound <= cutoff()) return;
  if (heap_.size() >= heap_capacity_) return stack_.push_back(std::move(node));
  heap_.push_back(std::move(node));
  std::push_heap(heap_.begin(), heap_.end());
}

// Propagating the rows on decisions costs far less than an assessment, so it comes first.
void Tree::submit(Node node) {
  assert(node.partial.size() == goal_.decision_count);
  node.assessment.reset();
  if (node.bound > cutoff() && pruner_.propagate(node.partial)) batch_.push_back(std::move(node));
}

// A relaxation assesses a whole batch in the time of one node, so the lanes that a dive leaves free
// go to the nodes with the best bounds.
void Tree::fill_batch() {
  Ticker ticker(limits_);
  while (batch_.size() < relaxation_.batch_size() && !(heap_.empty() && stack_.empty())) {
    ticker.tick();
    if (stack_.empty() && heap_.front().bound <= cutoff()) return heap_.clear();
    if (stack_.empty()) std::pop_heap(heap_.begin(), heap_.end());
    std::vector<Node>& from = stack_.empty() ? heap_ : stack_;
    Node node = std::move(from.back());
    from.pop_back();
    node.assessment ? expand(std::move(node)) : submit(std::move(node));
  }
}

// An assessment knows the value with all open decisions false, which is a strategy for nothing.
void Tree::record_base(const Node& node) {
  const Assessment& assessment = *node.assessment;
  const double value = assessment.estimates[0].base_value;
  const bool listed = collector_ && std::ranges::find(node.partial, open) == node.partial.end();
  if (!assessment.base_known || !(listed || value > incumbent_.value())) return;
  if (!pruner_.base_is_feasible(assessment, node.partial)) return;
  Strategy strategy = node.partial;
  std::ranges::replace(strategy, open, 0);
  incumbent_.offer(strategy, value);
  if (listed) collector_(strategy);
}

// Bounding may fix decisions, after which the assessment is stale and the node goes round again.
// A submodular one survives exclusions, so the child that excludes shares it and needs no sweep.
void Tree::expand(Node node) {
  assert(node.assessment && node.assessment->possible);
  const Assessment& assessment = *node.assessment;
  before_ = node.partial;
  node.bound = std::min(node.bound, pruner_.bound(assessment, cutoff(), node.partial));
  if (node.bound <= cutoff() || !pruner_.propagate(node.partial)) return;
  const bool reusable = assessment.survives_exclusion && !collector_;
  const bool stale = reusable
                         ? std::ranges::count(node.partial, 1) != std::ranges::count(before_, 1)
                         : node.partial != before_;
  if (stale) return submit(std::move(node));

  const auto choice = choose(assessment, node.partial, !goal_.objective.events.empty());
  // A whole strategy, which was recorded if the assessment knew its value.
  if (!choice) return assessment.base_known ? void() : submit(std::move(node));
  const auto [decision, first] = *choice;
  assert(node.partial[decision] == open);
  for (const std::uint8_t value : {static_cast<std::uint8_t>(1 - first), first}) {
    Node child{node.partial, std::min(node.bound, pruner_.bound_if(decision, value)), nullptr};
    child.partial[decision] = value;
    if (reusable && value == 0) child.assessment = node.assessment;
    value == first && !child.assessment ? submit(std::move(child)) : postpone(std::move(child));
  }
}

// By the invariant of the nodes, nothing above the cutoff lies outside the waiting ones.
void Tree::publish_bound() {
  assert(heap_.size() > 1000 || std::is_heap(heap_.begin(), heap_.end()));
  double bound = heap_.empty() ? Incumbent::none : heap_.front().bound;
  for (const Node& node : stack_) bound = std::max(bound, node.bound);
  for (const Node& node : batch_) bound = std::max(bound, node.bound);
  incumbent_.tighten(bound);
}

bool Tree::run(std::uint64_t rounds) {
  std::vector<Node> assessed;
  std::vector<const Partial*> partials;
  std::vector<Assessment> assessments;
  for (; rounds > 0; --rounds) {
    fill_batch();
    publish_bound();
    if (batch_.empty() || (incumbent_.settled() && !collector_)) return true;
    limits_.spend(static_cast<double>(batch_.size() * (500 + 30 * goal_.decision_count)));
    assessed.swap(batch_);
    partials.clear();
    for (const Node& node : assessed) partials.push_back(&node.partial);
    assessments.resize(assessed.size());
    relaxation_.assess(partials, assessments);
    incumbent_.count_nodes(assessed.size());
    for (std::size_t i = 0; i < assessed.size(); ++i) {
      if (!assessments[i].possible) continue;
      assessed[i].assessment = std::make_shared<const Assessment>(std::move(assessments[i]));
      record_base(assessed[i]);
    }
    for (Node& node : assessed) {
      if (node.assessment) expand(std::move(node));
    }
    assessed.clear();
  }
  publish_bound();
  return incumbent_.settled() && !collector_;
}

}  // namespace oddsmith::branching
