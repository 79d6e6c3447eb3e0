#include "diagram/bdd/reorder/swapper.hpp"

#include <algorithm>
#include <bit>

namespace oddsmith::bdd {
namespace {

void reserve_with_slack(std::vector<std::uint32_t>& list, std::size_t size) {
  if (list.capacity() < size) list.reserve(size + size / 2);
}

}  // namespace

Swapper::Swapper(NodeStore& store, const Limits& limits) : store_(&store), limits_(&limits) {
  limits.reserve(store.order().size() * sizeof(std::vector<std::uint32_t>) +
                 3 * store.capacity() * sizeof(std::uint32_t));
  levels_.resize(store.order().size());
  parents_.resize(store.capacity());
  for (std::uint32_t index = 1; index < store.index_bound(); ++index) {
    const Node& node = store[index];
    if (node.level == Node::vacant) continue;
    charge(1);
    levels_[node.level].push_back(index);
    ++parents_[node.low.index()];
    ++parents_[node.high.index()];
  }
}

void Swapper::charge(std::size_t work) {
  work_since_poll_ += work;
  if (work_since_poll_ < 2048) return;
  work_since_poll_ = 0;
  limits_->check();
}

// Everything that can fail comes here, before the first node changes.
void Swapper::reserve_for_swap(Level upper) {
  NodeStore& store = *store_;
  charge(1 + levels_[upper].size() + levels_[upper + 1].size());
  sinking_.clear();
  entangled_.clear();
  for (const std::uint32_t index : levels_[upper]) {
    const Node& node = store[index];
    const bool entangled = std::min(store.level(node.low), store.level(node.high)) == upper + 1;
    (entangled ? entangled_ : sinking_).push_back(index);
  }
  if (entangled_.empty()) return;

  const std::size_t most_new = 2 * entangled_.size();
  while (store.size() + most_new >= store.capacity()) store.grow();
  parents_.resize(store.capacity());
  reserve_with_slack(levels_[upper], sinking_.size() + most_new);
  reserve_with_slack(levels_[upper + 1], levels_[upper + 1].size() + entangled_.size());
  slots_.assign(std::bit_ceil(2 * (sinking_.size() + most_new)), 0);
}

std::uint32_t& Swapper::slot_of(Edge low, Edge high) {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = hash_words(0, low.bits, high.bits) >> 32U;; ++at) {
    std::uint32_t& slot = slots_[at & mask];
    if (slot == 0 || ((*store_)[slot].low == low && (*store_)[slot].high == high)) return slot;
  }
}

// Finds or makes a node of the new lower level, and counts one more parent for it.
Edge Swapper::link_to_node(Level level, Edge low, Edge high) {
  if (low == high) {
    ++parents_[low.index()];
    return low;
  }
  const bool negate = high.complemented();
  low = low.negated_if(negate);
  std::uint32_t& slot = slot_of(low, high.regular());
  if (slot == 0) {
    slot = store_->allocate(level, low, high.regular());
    levels_[level].push_back(slot);
    ++parents_[low.index()];
    ++parents_[high.index()];
  }
  ++parents_[slot];
  return Edge::to(slot).negated_if(negate);
}

// x ? (y ? a : b) : (y ? c : d) becomes y ? (x ? a : c) : (x ? b : d). The nodes of y are already
// marked as on the upper level. The high edge stays regular because a is.
void Swapper::rewrite(std::uint32_t index, Level upper) {
  NodeStore& store = *store_;
  const Edge low = store[index].low;
  const Edge high = store[index].high;
  const bool low_splits = store.level(low) == upper;
  const bool high_splits = store.level(high) == upper;
  const Edge new_low = link_to_node(upper + 1, low_splits ? store.low(low) : low,
                                    high_splits ? store.low(high) : high);
  const Edge new_high = link_to_node(upper + 1, low_splits ? store.high(low) : low,
                                     high_splits ? store.high(high) : high);
  store[index].low = new_low;
  store[index].high = new_high;
  --parents_[low.index()];
  --parents_[high.index()];
}

void Swapper::swap_levels(Level upper) {
  reserve_for_swap(upper);

  NodeStore& store = *store_;
  const Level lower = upper + 1;
  const Variable sinks = store.order()[upper];
  store.place(store.order()[lower], upper);
  store.place(sinks, lower);
  levels_[upper].swap(levels_[lower]);
  for (const std::uint32_t index : levels_[upper]) store[index].level = upper;
  for (const std::uint32_t index : sinking_) store[index].level = lower;
  if (entangled_.empty()) return;

  levels_[lower].assign(sinking_.begin(), sinking_.end());
  for (const std::uint32_t index : sinking_) slot_of(store[index].low, store[index].high) = index;
  for (const std::uint32_t index : entangled_) rewrite(index, upper);

  // Only nodes of the rising variable can have died: their children all have new parents.
  std::erase_if(levels_[upper], [&](std::uint32_t index) {
    const Node& node = store[index];
    if (parents_[index] != 0 || node.handles != 0) return false;
    --parents_[node.low.index()];
    --parents_[node.high.index()];
    store.release(index);
    return true;
  });
  levels_[upper].insert(levels_[upper].end(), entangled_.begin(), entangled_.end());
}

}  // namespace oddsmith::bdd
