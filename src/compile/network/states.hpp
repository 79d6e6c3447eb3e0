#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "circuit/circuit.hpp"
#include "compile/network/join_frame.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The states that a part of one component can be in, the plain ones first.
struct StateSet {
  Boundary boundary;
  std::vector<State> states;
  std::uint32_t plain = 0;
};

/// What becomes of each pair of states, one from each of two parts, that has at most one token.
struct StateJoin {
  static constexpr std::uint32_t fed = 0xFFFFFFFFU;    ///< The token reaches the source.
  static constexpr std::uint32_t lost = 0xFFFFFFFEU;   ///< It no longer can.
  static constexpr std::uint32_t spent = 0xFFFFFFFDU;  ///< There is none, and no boundary is left.

  StateSet result;
  std::vector<std::uint32_t> outcomes;  ///< For each pair: one of those, or a state of `result`.
};

/// Calls `visit(i, j)` for the pairs of a join, in the order of its outcomes.
template <class Set, class Visit>
void each_pair(const Set& left, const Set& right, Visit visit) {
  const auto rectangle = [&](std::size_t i, std::size_t i_end, std::size_t j, std::size_t j_end) {
    for (; i < i_end; ++i) {
      for (std::size_t k = j; k < j_end; ++k) visit(i, k);
    }
  };
  rectangle(0, left.plain, 0, right.plain);
  rectangle(0, left.plain, right.plain, right.states.size());
  rectangle(left.plain, left.states.size(), 0, right.plain);
}

template <class Set>
[[nodiscard]] std::size_t pair_count(const Set& left, const Set& right) {
  return left.plain * right.states.size() + (left.states.size() - left.plain) * right.plain;
}

/// Adds a gate for each of a join's `count` states, which sums the pairs with that outcome, and
/// returns their slots. A `Part` is a set of states with `slots`.
template <class Part>
std::vector<Slot> add_state_gates(const Part& left, const Part& right,
                                  const std::vector<std::uint32_t>& outcomes, std::size_t count,
                                  Circuit& circuit, const Limits& limits) {
  std::vector<std::uint32_t> next(count);
  for (const std::uint32_t outcome : outcomes) {
    if (outcome < count) ++next[outcome];
  }
  std::vector<Slot> slots(count);
  std::iota(slots.begin(), slots.end(), circuit.size());
  const std::span<Product> products = circuit.add_gates(next, limits);
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  Ticker ticker(limits);
  each_pair(left, right, [&, outcome = outcomes.data()](std::size_t i, std::size_t j) mutable {
    ticker.tick();
    if (*outcome < count) products[next[*outcome]++] = {left.slots[i], right.slots[j]};
    ++outcome;
  });
  return slots;
}

/// The state of one link that exists, over `terminals_of(link)`.
[[nodiscard]] State state_of(const Network::Link& link);

/// Joins two disjoint parts whose union has `boundary`.
/// Throws: Refusal if together they have more than `State::max_vertices` boundary vertices.
[[nodiscard]] StateJoin join_states(const StateSet& left, const StateSet& right,
                                    std::span<const Terminal> boundary, const Degrees& degrees,
                                    const Limits& limits);

}  // namespace oddsmith
