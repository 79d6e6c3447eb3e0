#pragma once

#include <cstdint>
#include <functional>

#include "methods/sampling/context.hpp"

namespace oddsmith::sampling {

struct Estimate {
  double mean = 0;
  double low = 0;
  double high = 0;
  std::uint64_t samples = 0;
};

struct Sample {
  double value = 0;
  std::uint64_t work = 0;
};

/// Draws the sample that has a seed, on a worker.
using Draw = std::function<Sample(std::uint64_t seed, std::size_t worker)>;

struct Tally {
  std::uint64_t count = 0;
  double sum = 0;
  double work = 0;

  void add(const Tally& other);
  [[nodiscard]] double mean() const { return sum / static_cast<double>(count); }
};

/// Splits the numbers from `first` up to `end` in a way that does not depend on the threads, and
/// calls `part(index, from, to, worker)` for each part. There are at most `max_parts`.
inline constexpr std::size_t max_parts = 64;
using Part = std::function<void(std::size_t, std::uint64_t, std::uint64_t, std::size_t)>;
void for_parts(std::uint64_t first, std::uint64_t end, Workers& workers, const Part& part);

/// Of a stream's samples from `first` up to `end`. Throws: LimitReached.
[[nodiscard]] Tally tally(const Draw& draw, std::uint64_t stream, std::uint64_t first,
                          std::uint64_t end, const Context& context);

/// The work of one sample, judged on a few that are then thrown away. Throws: LimitReached.
[[nodiscard]] double typical_work(const Draw& draw, std::uint64_t stream, const Context& context);

}  // namespace oddsmith::sampling
