#pragma once

#include <cstdint>
#include <vector>

#include "methods/fronts/workbench.hpp"

namespace oddsmith::fronts {

/// Finds the joins that can beat the cutoff without making them all. The two operands and the
/// opposite side meet at one node of the tree, and any two of them give the third's context. So it
/// joins the smaller operand with the opposite front, and looks the larger up in its envelopes.
class Sieve {
 public:
  explicit Sieve(Workbench& bench) : bench_(bench) {}

  /// Whether that is less work than joining the operands. It is if the opposite front is small, and
  /// a sample shows that few joins survive.
  [[nodiscard]] bool pays(const Order& order);
  [[nodiscard]] static bool left_is_smaller(const Order& order) {
    return order.left->size() < order.right->size();
  }

  /// Appends to `found[t]` the survivors among the joins of one entry of the smaller operand, which
  /// lies in `tier`, with the larger's tier t. Returns the number of joins that it made.
  std::uint64_t run(const Order& order, std::uint32_t tier, std::uint32_t entry,
                    std::vector<std::vector<Candidate>>& found);

 private:
  void search(const Front::Envelope& envelope);

  Workbench& bench_;
  const Front* larger_ = nullptr;
  const Side* context_ = nullptr;  // The side opposite the larger operand.
  Lanes needed_{};
  std::vector<std::int64_t> use_;
  std::vector<std::uint32_t> tiers_;
  std::vector<double> scores_;  // By entry of the larger operand.
};

}  // namespace oddsmith::fronts
