#pragma once

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd/relax.hpp"

namespace oddsmith::mdd {

using StateView = std::span<const std::int64_t>;

/// The states of one layer's nodes, side by side in one array.
class States {
 public:
  [[nodiscard]] Node size() const { return static_cast<Node>(first_.size() - 1); }
  [[nodiscard]] StateView operator[](Node id) const {
    return {numbers_.data() + first_[id], numbers_.data() + first_[id + 1]};
  }

  /// Adds `state` even if it is there, and hides it from `intern`.
  void append(StateView state) {
    numbers_.insert(numbers_.end(), state.begin(), state.end());
    first_.push_back(numbers_.size());
  }

  /// The id of `state`, which is added if it is new.
  Node intern(StateView state) {
    std::uint64_t hash = mix(0, state.size());
    for (const std::int64_t number : state) hash = mix(hash, number);
    const Node id = index_.intern(mix(hash, 0), size(), [&](Node known) {
      return std::ranges::equal((*this)[known], state);
    });
    if (id == size()) append(state);
    return id;
  }

 private:
  std::vector<std::int64_t> numbers_;
  std::vector<std::size_t> first_ = {0};
  HashIndex index_;
};

/// Receives a node's arcs, in increasing order of value, with the states that they lead to.
using ArcSink = std::function<void(Value, const State&)>;

/// A deterministic diagram, described from the top down.
struct Recipe {
  std::size_t arity;
  State start;
  std::function<void(std::size_t position, StateView state, const ArcSink& sink)> expand;
  std::function<bool(const State&)> accepts;
  /// Gives a state that allows all that the listed ones do.
  std::function<State(std::span<const StateView>)> merge = {};
};

/// Builds the diagram; within the width of `relaxation`, unless that is null.
[[nodiscard]] Mdd unfold(const Recipe& recipe, const Relaxation* relaxation,
                         const Context& context);

/// For each of a position's nodes, a group below the relaxation's width.
[[nodiscard]] std::vector<std::uint32_t> choose_groups(std::size_t position,
                                                       std::span<const Candidate> nodes,
                                                       const Relaxation& relaxation,
                                                       const Limits& limits);

/// Calls `sink` for each value among `steps`, with the distinct numbers that come with it.
inline void group_by_value(std::vector<std::pair<Value, std::int64_t>>& steps, State& set,
                           const ArcSink& sink) {
  sort_distinct(steps);
  for (std::size_t at = 0; at < steps.size();) {
    const Value value = steps[at].first;
    set.clear();
    for (; at < steps.size() && steps[at].first == value; ++at) set.push_back(steps[at].second);
    sink(value, set);
  }
  steps.clear();
}

}  // namespace oddsmith::mdd
