#pragma once

#include "methods/sampling/worlds.hpp"

namespace oddsmith::sampling {

/// The arcs that exist in one world, among what a group's sources reach there. Vertex 0 stands
/// before the sources.
struct LiveGraph {
  struct Arc {
    std::uint32_t to;
    std::uint32_t link;  ///< `no_decision`, unless a choice may change it.
  };
  std::vector<std::uint32_t> starts;
  std::vector<Arc> arcs;
  std::vector<float> weights;  ///< As shares of the total.

  /// Leaves the search as `Worlds::reach` does, but for its trail. `numbers` is room to work in.
  void draw(const Worlds& worlds, std::size_t group, double total, Worlds::Search& search,
            std::vector<std::uint32_t>& numbers);
};

/// Finds the arcs that every way to some vertex takes, from the tree of dominators (Lengauer and
/// Tarjan, in the form of Georgiadis).
class alignas(64) Bottlenecks {
 public:
  struct Found {
    std::uint32_t link;
    float weight;  ///< That hangs on it.
  };

  /// Returns the weight that is reached without the links that `is_gone` marks, by their choice.
  /// With `loosely`, it takes all that hangs on each arc of a tree of shortest paths.
  double find(const LiveGraph& graph, const Coins& coins, const Strategy& is_gone,
              bool loosely = false);
  [[nodiscard]] const std::vector<Found>& found() const { return found_; }

 private:
  struct Entry {
    std::uint32_t vertex;
    std::uint32_t parent;
    std::uint32_t link;
    std::uint32_t last_rival;  // In `rivals_`: the other arcs into it.
    std::uint32_t semi;
    std::uint32_t label;
    std::uint32_t ancestor;
    std::uint32_t dominator;
    std::uint32_t size = 1;
    std::uint32_t place = 0;
    std::uint32_t next_place = 1;
    double weight = 0;
  };

  void explore(const LiveGraph& graph, const Coins& coins, const Strategy& is_gone, bool broadly);
  std::uint32_t least_semi(std::uint32_t from, std::uint32_t linked);
  void find_dominators();

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> numbers_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> rivals_;  // A tail, and the one before.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> path_;
  std::vector<std::uint32_t> chain_;
  std::vector<Found> found_;
};

}  // namespace oddsmith::sampling
