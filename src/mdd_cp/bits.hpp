#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

/// Sets of small numbers, in words that someone else owns.
namespace oddsmith::mdd_cp {

using Word = std::uint64_t;

[[nodiscard]] constexpr std::uint32_t words_for(std::uint32_t bits) { return (bits + 63) / 64; }
[[nodiscard]] inline Word bit(const Word* set, std::uint32_t at) {
  return set[at / 64] >> (at % 64) & 1U;
}
/// `on` is 0 or 1, so that a loop needs no branch.
inline void add_bit(Word* set, std::uint32_t at, Word on = 1) { set[at / 64] |= on << (at % 64); }
inline void drop_bit(Word* set, std::uint32_t at) { set[at / 64] &= ~(Word{1} << (at % 64)); }

inline void add_range(Word* set, std::uint32_t begin, std::uint32_t end) {
  while (begin < end) {
    const std::uint32_t length = std::min(end - begin, 64 - begin % 64);
    set[begin / 64] |= ~Word{0} >> (64 - length) << (begin % 64);
    begin += length;
  }
}

/// The first member from `at` on, or `size`.
[[nodiscard]] inline std::uint32_t next_bit(const Word* set, std::uint32_t size, std::uint32_t at) {
  for (; at < size; at = (at | 63U) + 1) {
    if (const Word rest = set[at / 64] >> (at % 64)) return at + std::countr_zero(rest);
  }
  return size;
}

/// `visit` may drop the member that it is given.
template <class Visit>
void for_each_bit(const Word* set, std::uint32_t words, Visit visit) {
  for (std::uint32_t word = 0; word < words; ++word) {
    for (Word rest = set[word]; rest != 0; rest &= rest - 1)
      visit(64 * word + static_cast<std::uint32_t>(std::countr_zero(rest)));
  }
}

/// For a scratch array that only grows.
template <class T>
T* with_room(std::vector<T>& items, std::size_t count) {
  if (items.size() < count) items.resize(count);
  return items.data();
}

}  // namespace oddsmith::mdd_cp
