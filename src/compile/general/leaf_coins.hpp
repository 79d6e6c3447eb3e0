#pragma once

#include <span>
#include <vector>

#include "compile/general/problem.hpp"

namespace oddsmith {

/// The Boolean variables of a diagram. A decision is one coin. A random variable is a balanced tree
/// of coins, each on for the first half of its outcomes.
class LeafCoins {
 public:
  LeafCoins(const Formula& formula, const LeafOrder& order, const Limits& limits);

  std::vector<Coin> coins;
  std::vector<NodeId> leaves;  ///< By coin: the decision or random variable that it encodes.

  /// The function of a decision or an outcome, in either kind of diagram.
  template <class Manager>
  [[nodiscard]] auto function(NodeId leaf, Manager& manager) const {
    const Code code = codes_[leaf];
    return outcome(manager, code.first_coin, code.index, code.count);
  }

 private:
  struct Code {
    std::uint32_t first_coin = 0;
    std::uint32_t index = 0;  // Among `count` outcomes.
    std::uint32_t count = 0;
  };

  template <class Manager>
  static auto outcome(Manager& manager, std::uint32_t coin, std::uint32_t index,
                      std::uint32_t count) -> decltype(manager.constant(true)) {
    if (count < 2) return manager.constant(true);
    const std::uint32_t half = count / 2;
    if (index < half) return manager.variable(coin) & outcome(manager, coin + 1, index, half);
    return ~manager.variable(coin) & outcome(manager, coin + half, index - half, count - half);
  }

  void add_coins(std::span<const Probability> masses);

  std::vector<Code> codes_;  // By node.
};

}  // namespace oddsmith
