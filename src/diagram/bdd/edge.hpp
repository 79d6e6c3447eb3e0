#pragma once

#include <cstdint>

namespace oddsmith::bdd {

using Variable = std::uint32_t;
using Level = std::uint32_t;  ///< A position in the variable order; 0 is the top.

/// A node and whether its function is negated. It owns nothing: see `Bdd` for that.
struct Edge {
  std::uint32_t bits = 0;  ///< Twice the node's index, plus 1 if negated.

  [[nodiscard]] static constexpr Edge to(std::uint32_t index) { return {index << 1U}; }

  [[nodiscard]] constexpr std::uint32_t index() const { return bits >> 1U; }
  [[nodiscard]] constexpr bool complemented() const { return (bits & 1U) != 0; }
  [[nodiscard]] constexpr bool is_constant() const { return bits < 2; }
  [[nodiscard]] constexpr Edge regular() const { return {bits & ~1U}; }
  [[nodiscard]] constexpr Edge negated_if(bool negate) const {
    return {bits ^ static_cast<std::uint32_t>(negate)};
  }
  [[nodiscard]] constexpr Edge operator~() const { return {bits ^ 1U}; }

  friend constexpr bool operator==(Edge, Edge) = default;
};

/// Node 0 is the only terminal.
inline constexpr Edge true_edge{0};
inline constexpr Edge false_edge{1};

/// Stands for a result that is not known yet.
inline constexpr Edge no_edge{0xFFFFFFFFU};

}  // namespace oddsmith::bdd
