#pragma once

#include <vector>

#include "compile/clusters/polynomial.hpp"
#include "compile/compiled.hpp"

namespace oddsmith {

/// By vertex: the odds that it is reached, both computed without a subtraction.
/// Requires: `whole` is the graph's polynomial with nothing left out.
[[nodiscard]] std::vector<Odds> reach_odds(const Network& network, std::span<const Odds> fed,
                                           const ClusterPolynomial& whole, const Limits& limits);

/// A part of the weight that is not reached: a sum of some clusters' weights, each times a chance
/// that is at most that of being an unfed cluster. The coins are those of the polynomial, with the
/// graph's odds and no decisions. Leaves out the products that carry no more weight than `least` if
/// nothing is fed.
[[nodiscard]] Compiled unreached_weight(const Network& network, std::span<const Odds> fed,
                                        std::span<const double> weights,
                                        const ClusterPolynomial& polynomial, double least,
                                        const Limits& limits);

}  // namespace oddsmith
