#pragma once

#include <bit>

#include "compile/factors/factors.hpp"
#include "support/hash_index.hpp"

namespace oddsmith {

/// The inputs of a belief network's circuit: a coin for each decision, and one for each number in
/// the tables, which is its "on" side.
class TableInputs {
 public:
  static constexpr Slot zero = 0xFFFFFFFFU;

  explicit TableInputs(const BeliefNetwork& network) : coin_of(network.units.size()) {
    for (std::uint32_t unit = 0; unit < network.units.size(); ++unit) {
      const std::optional<std::uint32_t> decision = network.units[unit].decision;
      coin_of[unit] = static_cast<std::uint32_t>(compiled.coins.size());
      if (decision) compiled.coins.push_back(decision_coin(*decision));
    }
    for (const BeliefNetwork::Table& table : network.tables) {
      std::vector<Slot>& own = slots.emplace_back();
      for (const Probability entry : table.entries) own.push_back(constant(entry));
    }
    compiled.event_count = network.events.size();
    compiled.circuit = Circuit(compiled.coins.size(), compiled.event_count);
    zero_gate_ = compiled.circuit.add_gate({});
  }

  [[nodiscard]] Slot or_zero(Slot slot) const { return slot == zero ? zero_gate_ : slot; }

  void add_product(Slot left, Slot right) {
    if (left != zero && right != zero) products_.push_back({left, right});
  }

  /// The slot for the sum of those products, which needs no gate if it is nothing or one slot.
  Slot flush() {
    Slot slot = zero;
    if (products_.size() == 1 && std::min(products_[0].left, products_[0].right) == Circuit::one) {
      slot = std::max(products_[0].left, products_[0].right);
    } else if (!products_.empty()) {
      slot = compiled.circuit.add_gate(products_);
    }
    products_.clear();
    return slot;
  }

  /// A decision is summed out as off × low + on × high, the form on which a search can branch.
  Slot decide(std::uint32_t unit, Slot low, Slot high) {
    if (low == high) return low;
    products_ = {{Circuit::off(coin_of[unit]), or_zero(low)},
                 {Circuit::on(coin_of[unit]), or_zero(high)}};
    return flush();
  }

  /// From the weight of all worlds, and the sum over the events of weight × theirs.
  Compiled finish(Slot plain, Slot token, bool has_evidence, const char* name) && {
    const Product root{Circuit::one, or_zero(token)};
    compiled.root = compiled.circuit.add_gate({&root, 1});
    if (has_evidence) compiled.evidence = or_zero(plain);
    compiled.diagram = name;
    return std::move(compiled);
  }

  Compiled compiled;
  std::vector<std::uint32_t> coin_of;    ///< By unit, for decisions.
  std::vector<std::vector<Slot>> slots;  ///< By table and entry.

 private:
  Slot constant(Probability value) {
    if (value == 0 || value == 1) return value == 0 ? zero : Circuit::one;
    std::vector<Coin>& coins = compiled.coins;
    const auto fresh = static_cast<std::uint32_t>(coins.size());
    const std::uint32_t coin = constants_.intern(
        mix(0, std::bit_cast<std::uint64_t>(static_cast<double>(value)) >> 11U), fresh,
        [&](std::uint32_t other) { return coins[other].odds[0].on == value; });
    if (coin == fresh) coins.push_back({{}, {{value, std::max<Probability>(0, 1 - value)}}});
    return Circuit::on(coin);
  }

  HashIndex constants_;
  std::vector<Product> products_;
  Slot zero_gate_ = 0;
};

}  // namespace oddsmith
