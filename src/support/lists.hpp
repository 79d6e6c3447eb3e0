#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "support/limits.hpp"

namespace oddsmith {

/// A list of items for each number below a count, in one array.
template <class Item>
class Lists {
 public:
  Lists() = default;

  /// `each(put)` calls `put(list, item)` for every item. It is run twice.
  template <class Each>
  Lists(std::size_t count, const Limits& limits, Each each, double work_a_step = 50)
      : starts_(count + 2) {
    Ticker ticker(limits, work_a_step);
    each([&](std::size_t list, const Item&) {
      ticker.tick();
      ++starts_[list + 2];
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    limits.reserve(starts_.back() * sizeof(Item));
    items_.resize(starts_.back());
    each([&](std::size_t list, const Item& item) {
      ticker.tick();
      items_[starts_[list + 1]++] = item;
    });
  }

  [[nodiscard]] std::span<const Item> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Item> items_;
};

/// A set of numbers that is emptied in constant time.
class Marks {
 public:
  /// Makes it an empty set of numbers below `count`.
  void reset(std::size_t count) {
    if (++now_ == 0 || stamps_.size() != count) {
      stamps_.assign(count, 0);
      now_ = 1;
    }
  }
  [[nodiscard]] bool has(std::uint32_t item) const { return stamps_[item] == now_; }
  /// Returns whether the item is new.
  bool add(std::uint32_t item) {
    if (has(item)) return false;
    stamps_[item] = now_;
    return true;
  }

 private:
  std::vector<std::uint32_t> stamps_;
  std::uint32_t now_ = 0;
};

}  // namespace oddsmith
