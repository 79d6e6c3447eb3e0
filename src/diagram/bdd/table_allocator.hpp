#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace oddsmith::bdd {

/// Asks for huge pages under large arrays. The tables are read at random, so with small pages most
/// reads would also miss the address translation cache.
template <class T>
struct TableAllocator {
  using value_type = T;
  static constexpr std::size_t huge_page = std::size_t{2} << 20U;

  TableAllocator() = default;
  template <class Other>
  explicit TableAllocator(const TableAllocator<Other>& /*other*/) {}

  [[nodiscard]] T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (bytes < huge_page) return static_cast<T*>(::operator new(bytes));
    void* memory = ::operator new (bytes, std::align_val_t{huge_page});
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);  // Only advice: a refusal costs speed and no more.
#endif
    return static_cast<T*>(memory);
  }

  void deallocate(T* memory, std::size_t count) noexcept {
    if (count * sizeof(T) < huge_page) {
      ::operator delete(memory);
    } else {
      ::operator delete (memory, std::align_val_t{huge_page});
    }
  }

  friend bool operator==(TableAllocator, TableAllocator) = default;
};

template <class T>
using Table = std::vector<T, TableAllocator<T>>;

}  // namespace oddsmith::bdd
