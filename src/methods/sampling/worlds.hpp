#pragma once

#include <span>
#include <vector>

#include "methods/sampling/context.hpp"
#include "model/network/selection.hpp"
#include "support/lists.hpp"

namespace oddsmith::sampling {

/// Random worlds, in which a link's luck is a hash of the world and the link. So a world takes no
/// memory, and is the same under every plan.
class Worlds {
 public:
  struct Arc {
    Vertex to;
    std::uint32_t link;  ///< Or, with thresholds, a number that the arcs into a vertex share.
    std::uint32_t chance;
    std::uint32_t raised;  ///< With thresholds, the arc exists if its luck is between the two.
  };

  /// A search in one world, and what it needs to go on. One for each thread.
  struct alignas(64) Search {
    std::uint64_t world = 0;
    std::span<const std::uint8_t> made;  ///< By choice.
    Marks reached;
    std::vector<Vertex> order;
    /// For each of `order`: the place there of the vertex that it came from, and the choice that
    /// this took. Sources have their own place.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> trail;
    std::uint64_t work = 0;

    void begin(std::uint64_t new_world, std::span<const std::uint8_t> new_made) {
      world = new_world;
      made = new_made;
      work = 0;
    }
  };

  /// With `only`, no link is raised but by that plan's choices.
  Worlds(const Selection& selection, const Limits& limits, const Plan* only = nullptr);

  [[nodiscard]] const Selection& selection() const { return selection_; }
  [[nodiscard]] bool is_threshold(const Arc& arc) const { return arc.link >= links_; }
  [[nodiscard]] bool is_undirected() const { return undirected_; }
  [[nodiscard]] std::span<const Arc> arcs(Vertex from) const { return arcs_[from]; }
  [[nodiscard]] std::uint32_t choice(const Arc& arc) const {
    return selection_.network->coins.decision(arc.link);
  }

  [[nodiscard]] static std::uint32_t luck(std::uint64_t world, const Arc& arc) {
    return static_cast<std::uint32_t>(member(world, arc.link) >> 33U);
  }
  /// Requires: no thresholds. So does `reach`.
  [[nodiscard]] bool exists(const Arc& arc, const Search& search) const {
    const std::uint32_t drawn = luck(search.world, arc);
    const bool usually = drawn < arc.chance;
    return usually == (drawn < arc.raised) ? usually : usually != (search.made[choice(arc)] == 1);
  }

  /// Finds all that the group's sources reach, and returns the weight of its targets among them.
  double reach(std::size_t group, Search& search) const;

  /// Of a vertex as a target of a group.
  [[nodiscard]] double weight(std::size_t group, Vertex vertex) const;

 private:
  const Selection& selection_;
  bool threshold_;
  std::size_t links_;
  Lists<Arc> arcs_;
  Lists<std::pair<std::uint32_t, double>> weights_;  // By vertex: groups and weights.
  bool undirected_ = true;
};

}  // namespace oddsmith::sampling
