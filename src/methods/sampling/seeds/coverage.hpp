#pragma once

#include <span>
#include <vector>

#include "model/network/selection.hpp"
#include "support/hash_index.hpp"

namespace oddsmith::sampling {

/// A plan is worth the base, the `singles` of its choices, and the weights of the sets that it
/// meets.
struct Amounts {
  double base = 0;
  std::vector<double> singles;
  std::vector<double> weights;
};

/// Sets of two or more out of some choices, which are numbered anew as its columns.
class Coverage {
 public:
  Plan choices;               ///< By column.
  std::vector<double> costs;  ///< Likewise.

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t entries() const { return members_.size(); }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t set) const {
    return {members_.data() + starts_[set], members_.data() + starts_[set + 1]};
  }

  /// Returns the number of the set, which is that of an equal one if it is small.
  std::uint32_t add(std::span<const std::uint32_t> columns) {
    constexpr std::size_t most_to_merge = 16;
    const auto fresh = static_cast<std::uint32_t>(size());
    if (columns.size() <= most_to_merge) {
      std::uint64_t hash = 0;
      for (const std::uint32_t column : columns) hash += mix(mix(1, column), 0);
      const std::uint32_t set = known_.intern(hash, fresh, [&](std::uint32_t old) {
        return std::ranges::is_permutation((*this)[old], columns);
      });
      if (set != fresh) return set;
    }
    members_.insert(members_.end(), columns.begin(), columns.end());
    starts_.push_back(static_cast<std::uint32_t>(members_.size()));
    return fresh;
  }
  /// No more sets will be added.
  void close() { known_ = {}; }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<std::uint32_t> members_;
  HashIndex known_;
};

}  // namespace oddsmith::sampling
