#pragma once

#include <vector>

#include "compile/clusters/polynomial.hpp"
#include "compile/compiled.hpp"

namespace oddsmith {

/// By vertex: the chance that it is reached, computed without a subtraction.
/// Requires: `whole` is the graph's polynomial with nothing left out.
[[nodiscard]] std::vector<double> reach_chances(const Percolation& graph,
                                                const ClusterPolynomial& whole);

/// A part of the weight that is not reached.
struct Unreached {
  /// Its coins are those of the polynomial, with the graph's odds and no decisions. Its root sums
  /// some clusters' weights, each times a chance that is at most that of being an unfed cluster.
  Compiled compiled;
  /// The weight that the root misses if nothing is fed. It never misses more.
  double lost = 0;
};

/// Leaves out the products that carry less weight than `least` if nothing is fed.
[[nodiscard]] Unreached unreached_weight(const Percolation& graph,
                                         const ClusterPolynomial& polynomial, double least,
                                         const Limits& limits);

}  // namespace oddsmith
