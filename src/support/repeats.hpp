#pragma once

#include <cstddef>
#include <vector>

namespace oddsmith {

/// Replaces each run of items with the same `key` by one, whose `amount` is the run's total.
template <class Item, class Key, class Amount>
void add_up_runs(std::vector<Item>& items, Key Item::*key, Amount Item::*amount) {
  std::size_t kept = 0;
  for (const Item& item : items) {
    if (kept > 0 && items[kept - 1].*key == item.*key) {
      items[kept - 1].*amount += item.*amount;
    } else {
      items[kept++] = item;
    }
  }
  items.resize(kept);
}

}  // namespace oddsmith
