#pragma once

#include <cstddef>
#include <new>

#include "support/limits.hpp"

/// The memory of the process.
namespace oddsmith {

/// Costs about 5 µs and allocates nothing, so a signal handler or an allocator may call it.
[[nodiscard]] std::size_t resident_bytes();

/// 80% of the machine's memory, or of the container's where that is less.
[[nodiscard]] std::size_t default_memory_limit();

/// Whether `more` bytes keep the process within `limit`. Before it says no, it hands freed memory
/// back to the system.
[[nodiscard]] bool has_room(std::size_t more, std::size_t limit);

}  // namespace oddsmith
