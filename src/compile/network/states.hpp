#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "compile/network/boundary.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// What a part of a network looks like from outside in one world: which boundary vertices reach
/// which, as one row of bits for each. The last column is the source. The last row is the token:
/// one event inside that has not reached the source yet. It is 0 in a plain state, which has no
/// token.
struct alignas(16) State {
  static constexpr std::size_t token = 15;
  static constexpr std::size_t source = 15;
  static constexpr std::size_t max_vertices = 15;

  std::array<std::uint16_t, 16> rows{};
};

/// The states that a part of one component can be in, the plain ones first.
struct StateSet {
  Boundary boundary;
  std::vector<State> states;
  std::uint32_t plain = 0;
};

/// What becomes of each pair of states, one from each of two parts, that has at most one token.
struct StateJoin {
  static constexpr std::uint32_t fed = 0xFFFFFFFFU;   ///< The token reaches the source.
  static constexpr std::uint32_t lost = 0xFFFFFFFEU;  ///< Nothing is left to record.

  StateSet result;
  std::vector<std::uint32_t> outcomes;  ///< A state of `result`, `fed` or `lost`, for each pair.
};

/// Calls `visit(i, j)` for the pairs of a join, in the order of its outcomes.
template <class Visit>
void each_pair(const StateSet& left, const StateSet& right, Visit visit) {
  const auto rectangle = [&](std::size_t i, std::size_t i_end, std::size_t j, std::size_t j_end) {
    for (; i < i_end; ++i) {
      for (std::size_t k = j; k < j_end; ++k) visit(i, k);
    }
  };
  rectangle(0, left.plain, 0, right.plain);
  rectangle(0, left.plain, right.plain, right.states.size());
  rectangle(left.plain, left.states.size(), 0, right.plain);
}

[[nodiscard]] std::size_t pair_count(const StateSet& left, const StateSet& right);

/// Joins two disjoint parts whose union has `boundary`.
/// Throws: Unfit if together they have more than `State::max_vertices` boundary vertices.
[[nodiscard]] StateJoin join_states(const StateSet& left, const StateSet& right,
                                    std::span<const Terminal> boundary, const Degrees& degrees,
                                    const Limits& limits);

}  // namespace oddsmith
