#pragma once

#include <vector>

#include "model/coin.hpp"
#include "model/network.hpp"

namespace oddsmith {

/// An undirected graph whose bonds are open, and whose vertices are fed, independently. A cluster
/// is a component of the open bonds. A vertex is reached if some vertex of its cluster is fed.
struct Percolation {
  struct Bond {
    Vertex first;
    Vertex second;  ///< Never the same as `first`.
    Odds open;
  };

  std::vector<Bond> bonds;
  std::vector<Odds> fed;        ///< By vertex.
  std::vector<double> weights;  ///< By vertex, each at least 0.

  /// Turns each bond at a vertex that is certainly fed into a chance of feeding its other end. That
  /// leaves every vertex as likely to be reached, and narrows the graph.
  void detach_fed_vertices() {
    std::erase_if(bonds, [&](const Bond& bond) {
      if (fed[bond.first].off != 0 && fed[bond.second].off != 0) return false;
      Odds& other = fed[fed[bond.first].off == 0 ? bond.second : bond.first];
      other = other | bond.open;
      return true;
    });
  }
};

}  // namespace oddsmith
