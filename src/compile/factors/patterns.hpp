#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <unordered_map>
#include <vector>

namespace oddsmith {

/// Sets of the members of a family, each known by a number. 0 is the empty set.
class Patterns {
 public:
  using Id = std::uint32_t;

  [[nodiscard]] const std::vector<std::uint32_t>& members(Id id) const { return *sets_[id]; }
  [[nodiscard]] bool has(Id id, std::uint32_t member) const {
    return std::ranges::binary_search(members(id), member);
  }

  [[nodiscard]] Id only(std::uint32_t member) {
    while (singles_.size() <= member)
      singles_.push_back(intern({static_cast<std::uint32_t>(singles_.size())}));
    return singles_[member];
  }

  [[nodiscard]] Id unite(Id a, Id b) {
    if (a == 0 || b == 0 || a == b) return std::max(a, b);
    const auto [known, is_new] = unions_.try_emplace(std::uint64_t{a} << 32U | b);
    if (!is_new) return known->second;
    std::vector<std::uint32_t> both;
    std::ranges::set_union(members(a), members(b), std::back_inserter(both));
    return known->second = intern(std::move(both));
  }

 private:
  Id intern(std::vector<std::uint32_t> set) {
    const auto [entry, is_new] = ids_.emplace(std::move(set), static_cast<Id>(sets_.size()));
    if (is_new) sets_.push_back(&entry->first);
    return entry->second;
  }

  std::map<std::vector<std::uint32_t>, Id> ids_{{{}, 0}};
  std::vector<const std::vector<std::uint32_t>*> sets_{&ids_.begin()->first};
  std::vector<Id> singles_;
  std::unordered_map<std::uint64_t, Id> unions_;
};

}  // namespace oddsmith
