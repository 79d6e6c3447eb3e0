#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "compile/network/boundary.hpp"

namespace oddsmith {

/// What a part of a network looks like from outside in one world: which boundary vertices reach
/// which, as one row of bits for each. The last column is the source. The last row is the token:
/// one event inside that has not reached the source yet. It is 0 in a plain state, which has no
/// token.
struct alignas(16) State {
  static constexpr std::size_t token = 15;
  static constexpr std::size_t source = 15;
  static constexpr std::uint16_t source_bit = 1U << source;
  static constexpr std::size_t max_vertices = 15;

  std::array<std::uint16_t, 16> rows{};
};

/// A state in two registers of a size that every 64-bit processor has.
struct Matrix {
  using Rows = std::uint16_t __attribute__((vector_size(16)));
  Rows low;
  Rows high;

  [[nodiscard]] std::uint16_t row(int index) const {
    return index < 8 ? low[index] : high[index - 8];
  }
};

/// Where each row and column goes.
using Renumbering = std::array<std::uint8_t, 16>;

[[nodiscard]] std::uint16_t renumbered(std::uint16_t vertices, const Renumbering& place);
[[nodiscard]] State renumbered(const State& state, const Renumbering& place);

/// The boundary vertices of two disjoint parts, numbered together for a join.
struct JoinFrame {
  /// Throws: Refusal if there are more than `State::max_vertices`.
  JoinFrame(const Boundary& left, const Boundary& right, std::span<const Terminal> boundary,
            const Degrees& degrees);

  /// All paths through both parts. Each is closed under its own, so a new path changes parts at
  /// shared vertices only.
  [[nodiscard]] Matrix paths(const Matrix& left, const Matrix& right) const {
    Matrix both{left.low | right.low, left.high | right.high};
    for (unsigned rest = shared; rest != 0; rest &= rest - 1) {
      const std::uint16_t onward = both.row(std::countr_zero(rest));
      const auto bit = static_cast<std::uint16_t>(rest & -rest);
      both.low |= std::bit_cast<Matrix::Rows>((both.low & bit) == bit) & onward;
      both.high |= std::bit_cast<Matrix::Rows>((both.high & bit) == bit) & onward;
    }
    return both;
  }

  /// Only the paths from an entry to an exit that is not `useless`, or to the source; a vertex that
  /// has that needs no other. The token's row is cleared.
  [[nodiscard]] Matrix essential(const Matrix& all, std::uint16_t useless) const {
    using SignedRows = std::int16_t __attribute__((vector_size(16)));
    const auto keep = [&](Matrix::Rows rows) {
      const auto fed = std::bit_cast<Matrix::Rows>(std::bit_cast<SignedRows>(rows) >> 15);
      return rows & static_cast<std::uint16_t>(~useless) & (~fed | State::source_bit);
    };
    return {keep(all.low & mask.low), keep(all.high & mask.high)};
  }

  Renumbering from_left{};
  Renumbering from_right{};
  Renumbering to_result{};
  std::uint16_t shared = 0;
  std::uint16_t exits = 0;
  Matrix mask{};
};

}  // namespace oddsmith
