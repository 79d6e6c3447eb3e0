#pragma once

#include <atomic>
#include <cstddef>
#include <string>

#include "oddsmith/error.hpp"

namespace oddsmith::cli::interrupt {

/// Ctrl-C and SIGTERM. Either ends the process within two seconds, whatever it is doing.
/// From now on a signal ends the process at once, with the error `Interrupted`. Call it once.
/// `json`: whether that error goes to standard output too.
void install(bool json);

/// From now on a signal first sets the flag that is returned, and leaves the job time to stop by
/// itself and print its best strategy.
[[nodiscard]] const std::atomic<bool>* grant_grace();

/// Says whether a result is in part on standard output, where no error may then follow it.
void set_printing(bool printing);

[[nodiscard]] bool requested();

}  // namespace oddsmith::cli::interrupt

namespace oddsmith::cli {

/// Ends the process from a signal handler. Its error is written out beforehand, as a handler cannot
/// allocate.
class SuddenEnd {
 public:
  SuddenEnd() = default;
  /// `json`: whether the error goes to standard output too.
  SuddenEnd(const Error& error, bool json);

  /// Removes the temporary files, tells the error, and exits as at a limit.
  [[noreturn]] void happen() const;

 private:
  std::string line_;
  std::string json_;
};

}  // namespace oddsmith::cli

namespace oddsmith::cli::watchdog {

/// Holds the whole process to its limits where no loop polls them: in a read that waits, in a
/// library, or in a container that grows. It leaves a job a margin in which to stop by itself, with
/// its best strategy. Past that, a large allocation throws `std::bad_alloc`, and a timer ends the
/// process with the limit's error.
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
