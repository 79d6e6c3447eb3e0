#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/network/network.hpp"

namespace oddsmith {

/// A vertex, and how many arcs at it lie in some part of the network. A two-way link counts in both
/// directions, a link to the source as leaving, and an event as arriving.
struct Terminal {
  Vertex vertex = 0;
  std::uint32_t arriving = 0;
  std::uint32_t leaving = 0;
};

/// The vertices that a part shares with the rest of the network, in order.
using Boundary = std::vector<Terminal>;

/// The arcs at each vertex of the whole network, which tell what a part leaves to the rest.
class Degrees {
 public:
  explicit Degrees(const Network& network);

  /// Counts one more arc at a vertex, which may be numbered past those of the network.
  void add_arrival(Vertex vertex);
  [[nodiscard]] std::size_t vertex_count() const { return totals_.size(); }

  /// Whether a path can come to this vertex from outside the part; whether one can go on from it.
  [[nodiscard]] bool is_entry(const Terminal& at) const {
    return at.arriving < totals_[at.vertex].arriving;
  }
  [[nodiscard]] bool is_exit(const Terminal& at) const {
    return at.leaving < totals_[at.vertex].leaving;
  }

  /// The boundary of two disjoint parts together.
  void merge(std::span<const Terminal> a, std::span<const Terminal> b, Boundary& out) const;

 private:
  std::vector<Terminal> totals_;
};

/// All the vertices of one link, shared or not.
[[nodiscard]] Boundary terminals_of(const Network::Link& link);

}  // namespace oddsmith
