#pragma once

#include "methods/elimination/mini_buckets.hpp"

namespace oddsmith::inference {

/// Random worlds of a network that is too wide to sum out, from weighted mini-buckets (Liu, Fisher
/// and Ihler, Probabilistic variational bounds for graphical models). Each comes with a weight of
/// at most 1. Those that are kept with that chance are exact samples, given the evidence.
class Proposal {
 public:
  /// Fits itself in about so much work, and half of the time. The network and the limits outlive
  /// it. Throws: LimitReached.
  Proposal(const BeliefNetwork& network, double work, std::uint64_t seed, const Limits& limits);

  /// Returns the logarithm of the weight. Throws: LimitReached.
  double draw();
  /// The last one, by unit, unless its weight is 0.
  [[nodiscard]] std::span<const std::uint32_t> world() const { return world_; }
  /// About the steps of one draw.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// Those of one unit have exponents that add up to 1, and shifts that add up to 0.
  struct Tilt {
    double exponent = 1;
    std::vector<double> shifts;  // By the unit's value.
  };
  struct MiniBucket {
    Potential conditional;  // Of the first unit of its scope, given the others.
    std::vector<const Potential*> tables;
    std::vector<std::size_t> children = {};
    Potential message = {};  // Up, a logarithm; down, the distribution of its units.
  };
  using Bucket = std::pair<std::size_t, std::size_t>;  // A range of mini-buckets.

  /// Takes out the tables that are distributions of a unit which no other table has.
  std::vector<const Potential*> peel_barren();
  /// Returns the entries of all mini-buckets, of which each has at most so many, or one table.
  double lay_out(std::span<const Potential* const> tables, const Elimination& plan, double entries);
  /// It goes on until only so many seconds are left.
  void fit(double seconds, const Limits& limits);
  /// Returns the logarithm of a bound on the weight of all worlds, up to a constant.
  double pass_up();
  void sum_out(std::size_t index);
  /// Returns the changes to the tilts that lower the bound.
  std::vector<Tilt> pass_down();

  elimination::Energy energy_;
  Potentials potentials_;
  Ticker ticker_;
  Random random_;
  std::vector<MiniBucket> parts_;  // In the order of elimination, as are the buckets.
  std::vector<Tilt> tilts_;        // By mini-bucket.
  std::vector<Bucket> buckets_;
  std::size_t barren_ = 0;  // The first buckets, each of one mini-bucket.
  double work_ = 0;
  std::vector<std::uint32_t> world_;
  std::vector<const double*> rows_;
};

}  // namespace oddsmith::inference
