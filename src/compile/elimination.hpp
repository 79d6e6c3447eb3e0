#pragma once

#include <cstdint>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "support/hash_index.hpp"
#include "support/limits.hpp"
#include "support/random.hpp"

namespace oddsmith {

/// Greedy elimination: the vertex of the lowest rank goes next, and its neighbours are ranked anew.
/// Each kind of graph brings its own rank, and its own way to remove a vertex.
class EliminationQueue {
 public:
  explicit EliminationQueue(std::size_t vertices) : ranks_(vertices) {}

  void rank(std::uint32_t vertex, double rank) { queue_.emplace(ranks_[vertex] = rank, vertex); }

  /// Each vertex comes once, unless it is ranked again.
  [[nodiscard]] std::optional<std::uint32_t> next();

 private:
  using Entry = std::pair<double, std::uint32_t>;

  std::vector<double> ranks_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;  // Some are out of date.
};

/// Which vertex goes next.
enum class Greed : std::uint8_t {
  min_degree,
  min_fill,    ///< The one that adds the fewest edges.
  contiguous,  ///< Likewise, among the neighbours of what is gone, which suits meshes.
};

/// A tree decomposition, as an order in which to eliminate the vertices of a graph.
struct Elimination {
  static constexpr std::uint32_t no_parent = 0xFFFFFFFFU;

  std::vector<std::uint32_t> order;
  std::vector<std::uint32_t> parent;  ///< By vertex: its neighbour that is eliminated next.
  double table_entries = 0;           ///< The sum, over the bags, of 2^(weight of the bag).
  std::size_t width = 0;              ///< The most neighbours that a vertex had when it went.
};

/// An undirected graph whose vertices have weights: the logarithms of their numbers of values.
class InteractionGraph {
 public:
  explicit InteractionGraph(std::vector<float> weights);

  void connect(std::uint32_t a, std::uint32_t b);
  /// It is eliminated after all those that are not.
  void postpone(std::uint32_t vertex) { is_postponed_[vertex] = true; }
  void connect_all(std::span<const std::uint32_t> vertices);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(weights_.size()); }
  [[nodiscard]] const std::vector<std::uint32_t>& neighbours(std::uint32_t vertex) const {
    return neighbours_[vertex];
  }

  /// Once a vertex has over `max_width` neighbours, the rest go in one bag, and `table_entries` is
  /// infinite.
  [[nodiscard]] Elimination eliminate(Greed greed, Random& random, const Limits& limits,
                                      std::size_t max_width = 60) &&;

 private:
  [[nodiscard]] bool adjacent(std::uint32_t a, std::uint32_t b) const;
  const std::vector<std::uint32_t>& live_neighbours(std::uint32_t vertex);
  double rank(std::uint32_t vertex, Random& random);

  std::vector<float> weights_;
  std::vector<std::vector<std::uint32_t>> neighbours_;  // May list eliminated ones.
  std::vector<std::uint32_t> degrees_;
  std::vector<bool> gone_;
  std::vector<bool> is_postponed_;
  std::vector<std::uint64_t> edges_;
  HashIndex edge_index_;
};

}  // namespace oddsmith
