#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/hash_index.hpp"
#include "support/limits.hpp"
#include "support/random.hpp"

namespace oddsmith {

/// A tree decomposition, as an order in which to eliminate the vertices of a graph.
struct Elimination {
  static constexpr std::uint32_t no_parent = 0xFFFFFFFFU;

  std::vector<std::uint32_t> order;
  std::vector<std::uint32_t> parent;  ///< By vertex: its neighbour that is eliminated next.
  double table_entries = 0;           ///< The sum, over the bags, of 2^(weight of the bag).
};

/// An undirected graph whose vertices have weights: the logarithms of their numbers of values.
class InteractionGraph {
 public:
  explicit InteractionGraph(std::vector<float> weights);

  void connect(std::uint32_t a, std::uint32_t b);
  void connect_all(std::span<const std::uint32_t> vertices);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(weights_.size()); }
  [[nodiscard]] const std::vector<std::uint32_t>& neighbours(std::uint32_t vertex) const {
    return neighbours_[vertex];
  }

  /// Eliminates, again and again, the vertex that adds the fewest edges. Once all bags would be
  /// hopelessly large the rest go in one, and `table_entries` is infinite. With `contiguous`, it
  /// keeps to neighbours of what is gone, which suits meshes.
  [[nodiscard]] Elimination eliminate(bool contiguous, Random& random, const Limits& limits) &&;

 private:
  [[nodiscard]] bool adjacent(std::uint32_t a, std::uint32_t b) const;
  const std::vector<std::uint32_t>& live_neighbours(std::uint32_t vertex);
  double rank(std::uint32_t vertex, Random& random);

  std::vector<float> weights_;
  std::vector<std::vector<std::uint32_t>> neighbours_;  // May list eliminated ones.
  std::vector<std::uint32_t> degrees_;
  std::vector<bool> gone_;
  std::vector<std::uint64_t> edges_;
  HashIndex edge_index_;
};

}  // namespace oddsmith
