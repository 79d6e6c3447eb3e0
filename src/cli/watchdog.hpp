#pragma once

#include <cstddef>

/// Holds the whole process to its limits where no loop polls them: in a read that waits, in a
/// library, or in a container that grows. It leaves a job a margin in which to stop by itself, with
/// its best strategy. Past that, a large allocation throws `std::bad_alloc`, and a timer ends the
/// process with the limit's error.
namespace oddsmith::cli::watchdog {

struct Terms {
  double time_limit;    ///< Infinite for none.
  double seconds_left;  ///< Of that limit.
  std::size_t memory_limit;
  bool json;  ///< Whether an error goes to standard output too.
};

/// Replaces any earlier terms. Requires: no job is running.
void arm(const Terms& terms);

/// Stops the timer, so that output which has begun is never cut short.
void stand_down();

}  // namespace oddsmith::cli::watchdog
