#pragma once

#include "oddsmith/mdd/diagram.hpp"

namespace oddsmith::mdd {

/// `cells` holds the rows one after another, in any order and with any repeats. Cost: linear.
[[nodiscard]] Mdd from_table(std::size_t arity, std::span<const Value> cells,
                             const Context& context = {});

/// Every combination of the values: a global cut seed.
[[nodiscard]] Mdd from_seed(const Domains& seed);

/// The tuples of a seed from `first` to `last` in lexicographic order. An empty bound is no bound.
struct Sequence {
  Domains seed;
  Tuple first = {};
  Tuple last = {};
};

/// The union of the sequences, which may overlap. Requires: there is at least one.
[[nodiscard]] Mdd from_sequences(std::span<const Sequence> sequences, const Context& context = {});

/// States are small numbers: arrays are indexed by them.
struct Transition {
  std::uint32_t from;
  Value value;
  std::uint32_t to;
};

struct Automaton {
  std::vector<Transition> transitions;
  std::uint32_t start = 0;
  std::vector<std::uint32_t> accepting = {};
};

/// The accepted words of `arity` values. Layers that repeat are built and stored once. The result
/// may be non-deterministic if the automaton is. Any layered graph can be given in this form.
[[nodiscard]] Mdd from_automaton(std::size_t arity, const Automaton& automaton,
                                 const Context& context = {});

/// The paths from node 0 to the leaves. Requires: every leaf is `arity` edges from node 0.
[[nodiscard]] Mdd from_trie(std::size_t arity, std::span<const Transition> edges,
                            const Context& context = {});

using State = std::vector<std::int64_t>;

/// A dynamic program. Its functions are called on the caller's thread.
struct StateModel {
  Domains domains;
  State start;
  /// Moves `state` on by a value for the variable at a position, or returns false to forbid it.
  std::function<bool(State& state, std::size_t position, Value value)> step;
  /// Judges the state after the last variable. Empty to accept all.
  std::function<bool(const State&)> accepts = {};
  /// For relaxation only: widens `into` so that it also allows whatever `other` allows.
  std::function<void(State& into, const State& other)> merge = {};
};

[[nodiscard]] Mdd from_states(const StateModel& model, const Context& context = {});

using Term = std::function<std::int64_t(std::size_t position, Value value)>;

/// The tuples whose terms add up to between `low` and `high`, both included.
/// Requires: no term is beyond ±2^40. Cost: a node for each partial sum that can still end there.
[[nodiscard]] Mdd from_sum(const Domains& domains, const Term& term, std::int64_t low,
                           std::int64_t high, const Context& context = {});

}  // namespace oddsmith::mdd
