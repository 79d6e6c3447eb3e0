#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "oddsmith/error.hpp"

namespace oddsmith {

/// Why a job was stopped.
enum class Stop : std::uint8_t { none, time, memory, interrupt };

/// Thrown by `Limits`. A search catches it and reports what it has; elsewhere it ends the job.
class LimitReached : public Error {
 public:
  explicit LimitReached(Stop reason);
  [[nodiscard]] Stop reason() const { return reason_; }

 private:
  Stop reason_;
};

/// The time, memory and interrupt limits of one job. Every long loop polls it. Thread-safe.
class Limits {
 public:
  struct Settings {
    double seconds = std::numeric_limits<double>::infinity();
    std::size_t bytes = 0;  ///< Resident memory of the process; 0 for 80% of what the machine has.
    const std::atomic<bool>* interrupt = nullptr;
    /// Stops at this poll as if time were up, so that tests can stop a job at a repeatable point.
    std::uint64_t polls = std::numeric_limits<std::uint64_t>::max();
  };

  Limits() : Limits(Settings{}) {}
  explicit Limits(const Settings& settings);
  /// The limits of `parent`, and a time limit of its own.
  Limits(const Limits& parent, double seconds);

  /// Throws LimitReached if a limit has been reached. Costs about 30 ns.
  void check() const;

  /// Throws LimitReached unless `bytes` more fit under the memory limit. Call it before a large
  /// allocation; requests under 1 MiB are left to `check`.
  void reserve(std::size_t bytes) const;

  /// Seconds since construction.
  [[nodiscard]] double elapsed() const;

 private:
  [[nodiscard]] bool fits(std::size_t more_bytes) const;

  Settings settings_;
  const Limits* parent_ = nullptr;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  mutable std::atomic<std::uint64_t> polls_ = 0;
  mutable std::atomic<double> next_memory_check_ = 0.005;
  mutable std::atomic<std::size_t> byte_limit_;
};

/// Polls `Limits` on every 1024th step of a loop whose steps are too short to poll on each.
class Ticker {
 public:
  explicit Ticker(const Limits& limits) : limits_(&limits) {}
  void tick() {
    if (++steps_ % 1024 == 0) limits_->check();
  }

 private:
  const Limits* limits_;
  std::uint32_t steps_ = 0;
};

}  // namespace oddsmith
