#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <vector>

namespace oddsmith {

/// Leaves new items unwritten, so that the threads that fill them also take their page faults, and
/// asks for huge pages, so that those faults are few.
template <class T>
struct UnwrittenAllocator {
  using value_type = T;

  UnwrittenAllocator() = default;
  template <class Other>
  explicit UnwrittenAllocator(const UnwrittenAllocator<Other>& /*other*/) {}

  [[nodiscard]] T* allocate(std::size_t count) {
    T* items = std::allocator<T>().allocate(count);
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = 4096;
    if (const std::size_t bytes = count * sizeof(T); bytes >= 512 * page) {
      const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(items) % page;
      madvise(reinterpret_cast<char*>(items) + skipped, bytes - skipped, MADV_HUGEPAGE);
    }
#endif
    return items;
  }
  void deallocate(T* items, std::size_t count) { std::allocator<T>().deallocate(items, count); }

  template <class Item>
  void construct(Item* place) {
    ::new (static_cast<void*>(place)) Item;
  }

  friend bool operator==(UnwrittenAllocator, UnwrittenAllocator) = default;
};

/// A vector whose `resize(count)` does not zero the items that it adds.
template <class T>
using LargeArray = std::vector<T, UnwrittenAllocator<T>>;

}  // namespace oddsmith
