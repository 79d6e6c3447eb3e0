#pragma once

#include <cstdint>
#include <vector>

#include "model/network/network.hpp"

namespace oddsmith::cp {

/// A network as the branching heuristics see it: simple and undirected, with the chance that each
/// vertex influences each neighbour.
struct Graph {
  struct Neighbour {
    Vertex vertex;
    std::uint32_t edge;
    double influence = 0;
  };
  struct Edge {
    Vertex first;
    Vertex second;
  };

  /// Merges parallel links. Where `with_source` is set, all sources are the last vertex.
  Graph(const Network& network, bool with_source);

  [[nodiscard]] std::size_t size() const { return neighbours.size(); }

  std::vector<std::vector<Neighbour>> neighbours;  ///< Sorted by vertex.
  std::vector<Edge> edges;
  static constexpr std::uint32_t no_edge = 0xFFFFFFFFU;
  std::vector<std::uint32_t> edge_of;  ///< By link.
};

/// How important each vertex and each edge is.
struct Scores {
  std::vector<double> vertices;
  std::vector<double> edges;
};

}  // namespace oddsmith::cp
