#include "compile/network/join_frame.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/refusal.hpp"

namespace oddsmith {

std::uint16_t renumbered(std::uint16_t vertices, const Renumbering& place) {
  std::uint16_t out = 0;
  for (unsigned bits = vertices; bits != 0; bits &= bits - 1)
    out |= 1U << place[std::countr_zero(bits)];
  return out;
}

State renumbered(const State& state, const Renumbering& place) {
  State out;
  for (std::size_t row = 0; row < state.rows.size(); ++row)
    out.rows[place[row]] |= renumbered(state.rows[row], place);
  return out;
}

JoinFrame::JoinFrame(const Boundary& left, const Boundary& right,
                     std::span<const Terminal> boundary, const Degrees& degrees) {
  from_left.fill(State::token);
  from_right = to_result = from_left;
  std::size_t i = 0;
  std::size_t j = 0;
  std::size_t kept = 0;
  std::uint16_t entries = 0;
  for (std::uint8_t place = 0; i < left.size() || j < right.size(); ++place) {
    if (place == State::max_vertices) {
      throw Refusal(fmt::format("the network is too wide: a join needs more than {} vertices",
                                State::max_vertices));
    }
    const Vertex vertex = std::min(i < left.size() ? left[i].vertex : Network::source,
                                   j < right.size() ? right[j].vertex : Network::source);
    const bool in_left = i < left.size() && left[i].vertex == vertex;
    const bool in_right = j < right.size() && right[j].vertex == vertex;
    if (in_left) from_left[i++] = place;
    if (in_right) from_right[j++] = place;
    if (in_left && in_right) shared |= 1U << place;
    if (kept == boundary.size() || boundary[kept].vertex != vertex) continue;
    if (degrees.is_entry(boundary[kept])) entries |= 1U << place;
    if (degrees.is_exit(boundary[kept])) exits |= 1U << place;
    to_result[place] = kept++;
  }
  State allowed;
  for (std::size_t row = 0; row < State::token; ++row) {
    if ((entries >> row & 1U) != 0) allowed.rows[row] = (exits & ~(1U << row)) | State::source_bit;
  }
  mask = std::bit_cast<Matrix>(allowed);
}

}  // namespace oddsmith
