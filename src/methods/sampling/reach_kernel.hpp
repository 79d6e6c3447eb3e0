#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "methods/sampling/worlds.hpp"

namespace oddsmith::sampling {

inline constexpr std::uint64_t worlds_a_batch = 512;

/// One bit for each world of a batch.
struct alignas(64) WorldBits : std::array<std::uint32_t, worlds_a_batch / 32> {};

/// What is reached in a batch of worlds. A link's luck in them is a hash of the batch and the link,
/// which is drawn bit by bit and only as far as it matters.
struct alignas(64) Batch {
  std::uint64_t seed = 0;
  std::vector<WorldBits> reached;  ///< By vertex.
  std::vector<Vertex> touched;     ///< Those with any bit set.
  std::vector<Vertex> waiting;     ///< Those with bits that they have yet to pass on.
  std::vector<std::uint8_t> is_waiting;
  std::uint64_t work = 0;
};

/// Passes bits on along the links, `raised` or not, until no vertex waits. Throws: LimitReached.
using ReachKernel = void (*)(const Worlds& worlds, bool raised, Batch& batch, const Limits& limits);

/// The kernel for this processor's widest vectors of at most so many bits. All give the same bits.
[[nodiscard]] ReachKernel reach_kernel(int vector_bits);

}  // namespace oddsmith::sampling
