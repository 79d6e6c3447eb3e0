#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace oddsmith {

/// Folds `value` into a running hash.
[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  const std::uint64_t product = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
  return product ^ product >> 32U;
}

/// An open-addressing index over items that the caller stores elsewhere and knows by 32-bit ids.
/// It holds 8 bytes a slot and never looks at an item except through the caller's `matches`.
class HashIndex {
 public:
  static constexpr std::uint32_t absent = 0xFFFFFFFFU;

  /// The id that has this hash and satisfies `matches(id)`, or `absent`.
  template <class Matches>
  [[nodiscard]] std::uint32_t find(std::uint64_t hash, Matches matches) const {
    return slots_.empty() ? absent : slots_[probe(static_cast<std::uint32_t>(hash), matches)].id;
  }

  /// As `find`, but records and returns `new_id` where there is no match.
  template <class Matches>
  std::uint32_t intern(std::uint64_t hash, std::uint32_t new_id, Matches matches) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[probe(static_cast<std::uint32_t>(hash), matches)];
    if (slot.id == absent) {
      slot = {static_cast<std::uint32_t>(hash), new_id};
      ++size_;
    }
    return slot.id;
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  void clear() {
    slots_.clear();
    size_ = 0;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = absent;
  };

  template <class Matches>
  [[nodiscard]] std::size_t probe(std::uint32_t hash, Matches matches) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].id != absent && (slots_[at].hash != hash || !matches(slots_[at].id))) {
      at = (at + 1) & mask;
    }
    return at;
  }

  void grow() {
    if (slots_.empty()) {
      slots_.resize(16);
      return;
    }
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    for (const Slot& slot : old) {
      if (slot.id != absent) slots_[probe(slot.hash, [](std::uint32_t) { return false; })] = slot;
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

}  // namespace oddsmith
