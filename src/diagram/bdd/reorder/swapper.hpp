#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "diagram/bdd/node_store.hpp"
#include "support/limits.hpp"

namespace oddsmith::bdd {

/// Exchanges adjacent levels in place. It holds what only reordering needs, a list of nodes for
/// each level and a count of parents for each node, so that building pays for neither. While it
/// lives, the store has no garbage and no valid unique table.
class Swapper {
 public:
  /// Requires a store without garbage.
  Swapper(NodeStore& store, const Limits& limits);
  Swapper(const Swapper&) = delete;
  Swapper& operator=(const Swapper&) = delete;
  ~Swapper() { store_->reindex(); }

  [[nodiscard]] const NodeStore& store() const { return *store_; }
  [[nodiscard]] std::span<const std::uint32_t> nodes_at(Level level) const {
    return levels_[level];
  }
  [[nodiscard]] std::uint32_t parents(std::uint32_t index) const { return parents_[index]; }

  /// Exchanges levels `upper` and `upper + 1`, in time linear in their nodes, or throws and
  /// changes nothing.
  void swap_levels(Level upper);

  /// Counts `work` nodes visited, and polls the limits every so often.
  void charge(std::size_t work);

 private:
  void reserve_for_swap(Level upper);
  void rewrite(std::uint32_t index, Level upper);
  [[nodiscard]] std::uint32_t& slot_of(Edge low, Edge high);
  Edge link_to_node(Level level, Edge low, Edge high);

  NodeStore* store_;
  const Limits* limits_;
  std::vector<std::vector<std::uint32_t>> levels_;
  std::vector<std::uint32_t> parents_;
  std::size_t work_since_poll_ = 0;

  // Scratch for one swap: the upper nodes without and with a child on the lower level, and a
  // unique table for the new lower level.
  std::vector<std::uint32_t> sinking_;
  std::vector<std::uint32_t> entangled_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace oddsmith::bdd
