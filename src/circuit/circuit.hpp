#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/limits.hpp"

namespace oddsmith {

/// A position in the array of values that a sweep fills.
using Slot = std::uint32_t;

/// The product of two slots.
struct Product {
  Slot left;
  Slot right;
};

/// A run of consecutive gates.
struct GateRange {
  Slot begin = 0;
  Slot end = 0;
};

/// An arithmetic circuit in flat arrays. The slots are, in order: the constant 1; each coin's
/// chances of being off and on; each event's weight; and the gates. A gate is a sum of products of
/// earlier slots.
class Circuit {
 public:
  static constexpr Slot one = 0;

  Circuit() = default;
  Circuit(std::size_t coins, std::size_t events)
      : first_weight_(static_cast<Slot>(1 + 2 * coins)),
        first_gate_(static_cast<Slot>(first_weight_ + events)) {}

  [[nodiscard]] static Slot off(std::size_t coin) { return static_cast<Slot>(1 + 2 * coin); }
  [[nodiscard]] static Slot on(std::size_t coin) { return off(coin) + 1; }
  [[nodiscard]] Slot weight(std::size_t event) const {
    return static_cast<Slot>(first_weight_ + event);
  }

  [[nodiscard]] Slot size() const { return first_gate_ + static_cast<Slot>(starts_.size()) - 1; }
  [[nodiscard]] GateRange gates() const { return {first_gate_, size()}; }
  [[nodiscard]] std::size_t product_count() const { return products_.size(); }
  [[nodiscard]] std::size_t product_count(GateRange range) const {
    return starts_[range.end - first_gate_] - starts_[range.begin - first_gate_];
  }
  [[nodiscard]] std::span<const Product> products(Slot gate) const {
    const std::uint32_t* start = &starts_[gate - first_gate_];
    return {products_.data() + start[0], products_.data() + start[1]};
  }

  Slot add_gate(std::span<const Product> products);

  /// Appends one gate for each of `sizes` and returns all their products, for the caller to fill.
  std::span<Product> add_gates(std::span<const std::uint32_t> sizes, const Limits& limits);

  /// Cuts the gates into runs of a few milliseconds each, between which a sweep can poll.
  [[nodiscard]] std::vector<GateRange> stretches() const;

 private:
  Slot first_weight_ = 1;
  Slot first_gate_ = 1;
  std::vector<std::uint32_t> starts_{0};
  std::vector<Product> products_;
};

}  // namespace oddsmith
