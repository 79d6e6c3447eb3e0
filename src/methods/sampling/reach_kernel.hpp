#pragma once

#include <array>
#include <bit>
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

  /// Makes room, and forgets all but that the group's sources are reached in these worlds.
  void start(const Selection& selection, std::size_t group, const WorldBits& all,
             const Limits& limits) {
    grow_within(limits, reached, selection.vertices());
    is_waiting.resize(selection.vertices());
    for (const Vertex vertex : touched) {
      reached[vertex] = {};
      is_waiting[vertex] = 0;
    }
    touched.clear();
    for (const Vertex source : selection.groups[group].sources) {
      if (reached[source][0] == 0) touched.push_back(source);
      reached[source] = all;
    }
    waiting = touched;
    work = 0;
  }
};

[[nodiscard]] inline std::uint64_t count_of(const WorldBits& bits) {
  std::uint64_t count = 0;
  for (const std::uint64_t word : std::bit_cast<std::array<std::uint64_t, 8>>(bits))
    count += std::popcount(word);
  return count;
}

/// Passes bits on until no vertex waits. `made` goes by choice, or is null for none.
/// Throws: LimitReached.
using ReachKernel = void (*)(const Worlds& worlds, const std::uint8_t* made, Batch& batch,
                             const Limits& limits);

/// The kernel for this processor's widest vectors of at most so many bits. All give the same bits.
[[nodiscard]] ReachKernel reach_kernel(int vector_bits);

}  // namespace oddsmith::sampling
