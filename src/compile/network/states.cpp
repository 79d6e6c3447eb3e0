#include "compile/network/states.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "compile/unfit.hpp"
#include "support/hash_index.hpp"

namespace oddsmith {
namespace {

/// Eight rows in one register, which every 64-bit processor has.
using Rows = std::uint16_t __attribute__((vector_size(16)));
using SignedRows = std::int16_t __attribute__((vector_size(16)));
struct Matrix {
  Rows low;
  Rows high;
};
using Words = std::array<std::uint64_t, 4>;

constexpr std::uint16_t source_bit = 1U << State::source;

/// Where each row and column goes.
using Renumbering = std::array<std::uint8_t, 16>;

State renumbered(const State& state, const Renumbering& place) {
  State out;
  for (std::size_t row = 0; row < state.rows.size(); ++row) {
    for (unsigned bits = state.rows[row]; bits != 0; bits &= bits - 1) {
      out.rows[place[row]] |= 1U << place[std::countr_zero(bits)];
    }
  }
  return out;
}

/// Works on the vertices of both parts, numbered in order.
class Joiner {
 public:
  Joiner(const Boundary& left, const Boundary& right, std::span<const Terminal> boundary,
         const Degrees& degrees) {
    from_left_.fill(State::token);
    from_right_ = to_result_ = from_left_;
    std::size_t i = 0;
    std::size_t j = 0;
    std::size_t kept = 0;
    std::uint16_t entries = 1U << State::token;
    for (std::uint8_t place = 0; i < left.size() || j < right.size(); ++place) {
      if (place == State::max_vertices) {
        throw Unfit(
            fmt::format("the network is too wide for an exact circuit: a join needs more "
                        "than {} vertices",
                        State::max_vertices));
      }
      const Vertex vertex = std::min(i < left.size() ? left[i].vertex : Network::source,
                                     j < right.size() ? right[j].vertex : Network::source);
      const bool in_left = i < left.size() && left[i].vertex == vertex;
      const bool in_right = j < right.size() && right[j].vertex == vertex;
      if (in_left) from_left_[i++] = place;
      if (in_right) from_right_[j++] = place;
      if (in_left && in_right) shared_ |= 1U << place;
      if (kept == boundary.size() || boundary[kept].vertex != vertex) continue;
      if (degrees.is_entry(boundary[kept])) entries |= 1U << place;
      if (degrees.is_exit(boundary[kept])) exits_ |= 1U << place;
      to_result_[place] = kept++;
    }
    State mask;
    for (std::size_t row = 0; row < State::token; ++row) {
      if ((entries >> row & 1U) != 0) mask.rows[row] = (exits_ & ~(1U << row)) | source_bit;
    }
    mask_ = std::bit_cast<Matrix>(mask);
  }

  [[nodiscard]] std::vector<Matrix> spread(const StateSet& set, bool left) const {
    std::vector<Matrix> matrices;
    matrices.reserve(set.states.size());
    for (const State& state : set.states) {
      matrices.push_back(std::bit_cast<Matrix>(renumbered(state, left ? from_left_ : from_right_)));
    }
    return matrices;
  }

  std::uint32_t outcome(const Matrix& left, const Matrix& right) {
    Matrix both{left.low | right.low, left.high | right.high};
    const bool has_token = both.high[7] != 0;
    // Each side is closed under its own paths, so a new path changes sides at shared vertices only.
    for (unsigned rest = shared_; rest != 0; rest &= rest - 1) {
      const int via = std::countr_zero(rest);
      const std::uint16_t onward = via < 8 ? both.low[via] : both.high[via - 8];
      const auto bit = static_cast<std::uint16_t>(1U << via);
      both.low |= std::bit_cast<Rows>((both.low & bit) == bit) & onward;
      both.high |= std::bit_cast<Rows>((both.high & bit) == bit) & onward;
    }
    if ((both.high[7] & source_bit) != 0) return StateJoin::fed;
    const auto token = static_cast<std::uint16_t>(both.high[7] & exits_);
    if (has_token && token == 0) return StateJoin::lost;

    // A fed vertex needs no other arcs, and an arc to where the token has been adds nothing.
    const auto canonical = [&](Rows rows) {
      const auto fed = std::bit_cast<Rows>(std::bit_cast<SignedRows>(rows) >> 15);
      return rows & static_cast<std::uint16_t>(~token) & (~fed | source_bit);
    };
    both = {canonical(both.low & mask_.low), canonical(both.high & mask_.high)};
    both.high[7] = token;
    const auto words = std::bit_cast<Words>(both);
    const std::uint64_t hash = mix(mix(1, words[0]) + words[3], mix(2, words[1]) + 3 * words[2]);
    const auto fresh = static_cast<std::uint32_t>(found_.size());
    const std::uint32_t index = index_.intern(hash, fresh, [&](std::uint32_t other) {
      const Words& known = found_[other];
      return ((known[0] ^ words[0]) | (known[1] ^ words[1]) | (known[2] ^ words[2]) |
              (known[3] ^ words[3])) == 0;
    });
    if (index == fresh) found_.push_back(words);
    return index;
  }

  void collect(StateSet& result) const {
    result.states.reserve(found_.size());
    for (const Words& words : found_) {
      result.states.push_back(renumbered(std::bit_cast<State>(words), to_result_));
      if (result.states.back().rows[State::token] == 0) ++result.plain;
    }
  }

 private:
  Renumbering from_left_{};
  Renumbering from_right_{};
  Renumbering to_result_{};
  std::uint16_t shared_ = 0;
  std::uint16_t exits_ = 0;
  Matrix mask_{};
  HashIndex index_;
  std::vector<Words> found_;
};

}  // namespace

std::size_t pair_count(const StateSet& left, const StateSet& right) {
  return left.plain * right.states.size() + (left.states.size() - left.plain) * right.plain;
}

StateJoin join_states(const StateSet& left, const StateSet& right,
                      std::span<const Terminal> boundary, const Degrees& degrees,
                      const Limits& limits) {
  Joiner joiner(left.boundary, right.boundary, boundary, degrees);
  const std::vector<Matrix> lefts = joiner.spread(left, true);
  const std::vector<Matrix> rights = joiner.spread(right, false);
  StateJoin join;
  limits.reserve(pair_count(left, right) * sizeof(std::uint32_t));
  join.outcomes.reserve(pair_count(left, right));
  Ticker ticker(limits);
  each_pair(left, right, [&](std::size_t i, std::size_t j) {
    ticker.tick();
    // With no boundary left, the one plain state has probability 1 and needs no slot.
    const bool trivial = boundary.empty() && i < left.plain && j < right.plain;
    join.outcomes.push_back(trivial ? StateJoin::lost : joiner.outcome(lefts[i], rights[j]));
  });
  join.result.boundary.assign(boundary.begin(), boundary.end());
  joiner.collect(join.result);
  return join;
}

}  // namespace oddsmith
