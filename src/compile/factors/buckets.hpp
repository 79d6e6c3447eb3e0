#pragma once

#include "compile/factors/factors.hpp"
#include "compile/factors/potentials.hpp"
#include "support/wide.hpp"

namespace oddsmith {

/// Variable elimination in plain numbers, for a network without decisions that is asked one
/// question. It keeps no circuit, and so takes a tenth of the time and memory. All throw
/// LimitReached.
class Buckets {
 public:
  /// The network and the limits outlive it.
  Buckets(const BeliefNetwork& network, const Elimination& plan, const Limits& limits);

  /// Of all worlds together.
  [[nodiscard]] Wide weight() const { return weight_; }
  /// By event, given the evidence. Call it once, and last. Requires: the weight is not 0.
  [[nodiscard]] std::vector<double> chances();
  /// Whether numbers were lost below the range of a double, which may matter to this probability.
  [[nodiscard]] bool may_have_lost(double chance) const;
  /// By unit, a value of a random world, given the evidence. Requires: the weight is not 0.
  [[nodiscard]] std::vector<std::uint32_t> draw(Random& random) const;

 private:
  /// The scope has the units that go last first, so that the one to be summed out varies slowest.
  using Factor = Potential;
  struct Bucket {
    std::vector<Factor> tables;
    std::vector<std::uint32_t> children;
    Factor message;  // To its parent, and then from there.
  };

  void add(const BeliefNetwork::Table& table);
  void scale(Factor& factor);
  void multiply_out(std::uint32_t unit);
  void sum_out(std::uint32_t unit);
  std::vector<double> pass_down(std::uint32_t unit);
  void sort(std::vector<std::uint32_t>& scope) const;

  const BeliefNetwork& network_;
  const Limits& limits_;
  Potentials potentials_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> place_;  // By unit, as are the buckets.
  std::vector<Bucket> buckets_;
  Factor clique_;
  Wide weight_{1};
  Wide shrinkage_{1};  // What the messages were scaled by.
  bool has_underflown_ = false;
};

}  // namespace oddsmith
