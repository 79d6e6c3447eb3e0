#pragma once

#include <chrono>
#include <csignal>
#include <cstdint>
#include <thread>

#include "minizinc/transcript.hpp"

namespace oddsmith::minizinc {

/// Asks Gecode's search to stop at the time limit, at SIGINT and at SIGTERM. Neither the parser nor
/// a propagator can be told to, so a moment later it closes the transcript and ends the process.
/// After a signal it does so even if nobody reads the output. Make it before any other thread.
class Watchdog {
 public:
  /// 0 is no limit.
  Watchdog(unsigned milliseconds, bool catches_sigint, Transcript& transcript);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  using Clock = std::chrono::steady_clock;
  enum class Event : std::uint8_t { time_up, signal, dismissed };

  void watch(Clock::time_point limit, Transcript& transcript) const;
  [[nodiscard]] Event wait(Clock::time_point end) const;

  sigset_t signals_{};
  std::thread thread_;
};

}  // namespace oddsmith::minizinc
