#pragma once

#include <array>
#include <string_view>

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {

/// Remembers what a step made of some layers and a list of nodes. Long diagrams soon settle into
/// a cycle of such steps, whose layers can then be shared rather than built again.
template <class Item>
class StepMemo {
 public:
  using Inputs = std::array<std::shared_ptr<const Layer>, 2>;
  using List = LargeArray<Item>;

  /// Returns the layer of `step()`, which also replaces `list`; or does both from memory.
  template <class Step>
  std::shared_ptr<Layer> take(const Inputs& inputs, List& list, Step step) {
    const std::string_view bytes(reinterpret_cast<const char*>(list.data()),
                                 list.size() * sizeof(Item));
    std::uint64_t hash = std::hash<std::string_view>()(bytes);
    for (const auto& input : inputs) hash = mix(hash, std::hash<const Layer*>()(input.get()));
    const auto matches = [&](std::uint32_t id) {
      return entries_[id].inputs == inputs && entries_[id].before == list;
    };
    if (const std::uint32_t id = index_.find(hash, matches); id != HashIndex::absent) {
      list = entries_[id].after;
      return entries_[id].layer;
    }
    Entry entry{inputs, list, step(), list};  // Braces evaluate in order.
    index_.intern(hash, entries_.size(), [](std::uint32_t) { return false; });
    return entries_.emplace_back(std::move(entry)).layer;
  }

 private:
  struct Entry {
    Inputs inputs;
    List before;
    std::shared_ptr<Layer> layer;
    List after;
  };

  std::vector<Entry> entries_;
  HashIndex index_;
};

}  // namespace oddsmith::mdd
