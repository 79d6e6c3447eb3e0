#pragma once

#include <cstdint>
#include <vector>

#include "model/coin.hpp"

namespace oddsmith {

using Vertex = std::uint32_t;

/// A graph with uncertain links, in which an event holds when a path leads from its vertex to the
/// source. Components may share coins in the program, so it answers for
/// single events and their sums, and not in general for joint events.
struct Network {
  /// All sources as one. It has no number among the vertices.
  static constexpr Vertex source = 0xFFFFFFFFU;

  struct Link {
    Vertex from;
    Vertex to;
    bool two_way;
  };

  std::vector<Link> links;
  /// One for each link. It is on where that helps the events: if the link exists or, with
  /// `counts_unfed`, if it does not.
  std::vector<Coin> coins;
  std::vector<Vertex> events;  ///< Each event's vertex.
  /// Each vertex's connected component, leaving the source out. Never decreases along the vertices.
  std::vector<std::uint32_t> component;
  /// Whether an event holds when there is no such path, so that a small loss is a sum of its own.
  bool counts_unfed = false;
};

}  // namespace oddsmith
