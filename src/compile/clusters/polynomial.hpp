#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "circuit/circuit.hpp"
#include "compile/compiled.hpp"
#include "compile/network/decomposition.hpp"
#include "model/network/network.hpp"

namespace oddsmith {

// Here a network has two-way links only, called bonds, one component, and each vertex as its
// event. A cluster is a component of the bonds that exist. Each vertex is fed independently, and
// reached if some vertex of its cluster is fed.

/// The sum, over sets C of vertices, of P(C is a cluster) times the product of C's variables, or a
/// part of that sum. The circuit's coins are the bonds and then the vertices; its events are the
/// vertices. It reads no weight, and of a vertex only `variable`.
struct ClusterPolynomial {
  Circuit circuit;
  Slot root = Circuit::one;
  std::size_t bonds = 0;

  [[nodiscard]] Slot variable(Vertex vertex) const { return Circuit::off(bonds + vertex); }
};

/// A decomposition of a graph, from which polynomials of any fineness are built.
class ClusterCompiler {
 public:
  /// The network outlives the compiler. Throws: Refusal if it is far too wide.
  ClusterCompiler(const Network& network, std::uint64_t seed, const Limits& limits);

  /// Leaves out the products that seem to take part in a cluster with a chance below `least`.
  /// Throws: Refusal if that means looking at more than `most_pairs` pairs of states.
  [[nodiscard]] ClusterPolynomial build(double least, std::size_t most_pairs,
                                        const Limits& limits) const;

  /// An estimate of the products in the graph's `network` circuit.
  [[nodiscard]] double network_products() const { return tree_.products; }

 private:
  const Network& network_;
  std::vector<Site> sites_;
  Decomposition tree_;
};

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
