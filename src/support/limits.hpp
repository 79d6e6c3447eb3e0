#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>

#include "oddsmith/error.hpp"

namespace oddsmith {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// Why a job, or a part of it, was stopped.
enum class Stop : std::uint8_t {
  none,
  time,
  memory,
  interrupt,
  slice,    ///< Its time slice ended, which never reaches the user.
  diagram,  ///< A diagram outgrew its size limit.
  list,     ///< So did the list of all strategies.
  gap,      ///< The search is as close to its bound as was asked.
};

/// As `Result::stopped` has it.
[[nodiscard]] const char* stop_name(Stop stop);

/// The part of a job that one question may take.
struct Slice {
  double seconds = unlimited;
  double share = 1;  ///< Of the usual effort. With less than 1, sampled seeds have no guarantee.
  double risk = 1;   ///< Its share of the chance that samples may mislead.
};

/// Thrown by `Limits`. A search catches it and reports what it has; elsewhere it ends the job.
class LimitReached : public Error {
 public:
  explicit LimitReached(Stop reason);
  [[nodiscard]] Stop reason() const { return reason_; }

 private:
  Stop reason_;
};

/// The time, memory and interrupt limits of one job. Every long loop polls it. Thread-safe.
///
/// It also counts the job's work, in units of about a nanosecond. Unlike the clock, that count is
/// the same on every run, so choices that rest on it give one answer for one input.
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
  /// The limits of `parent`, a time limit of its own, and a time slice of so much `work`.
  Limits(const Limits& parent, double seconds, double work = unlimited);

  /// Throws LimitReached if a limit has been reached. Costs about 30 ns.
  void check() const;

  /// From now on `check` throws for this reason. Requires: these limits have a parent.
  void end(Stop reason) { ended_ = reason; }

  /// Replaces their own time limit. Requires: no other thread polls them.
  void allow(double seconds) { settings_.seconds = elapsed() + seconds; }

  /// Counts work, and then checks. What threads share out must be counted by the one that waits.
  void spend(double work) const;
  /// All that the job has spent.
  [[nodiscard]] double work() const { return static_cast<double>(root_->work_); }

  /// Throws LimitReached unless `bytes` more fit under the memory limit. Call it before a large
  /// allocation; requests under 1 MiB are left to `check`.
  void reserve(std::size_t bytes) const;

  /// Seconds since construction.
  [[nodiscard]] double elapsed() const;
  [[nodiscard]] double seconds_left() const;

 private:
  [[nodiscard]] bool fits(std::size_t more_bytes) const;

  Settings settings_;
  const Limits* parent_ = nullptr;
  const Limits* root_ = this;
  double last_work_ = unlimited;
  std::atomic<Stop> ended_ = Stop::none;
  mutable std::atomic<std::uint64_t> work_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  mutable std::atomic<std::uint64_t> polls_ = 0;
  mutable std::atomic<double> next_memory_check_ = 0.005;
  mutable std::atomic<std::size_t> byte_limit_;
};

/// Polls `Limits` on every 1024th step of a loop whose steps are too short to poll on each.
class Ticker {
 public:
  explicit Ticker(const Limits& limits, double work_a_step = 50)
      : limits_(&limits), work_(1024 * work_a_step) {}
  void tick() {
    if (++steps_ % 1024 == 0) limits_->spend(work_);
  }

 private:
  const Limits* limits_;
  double work_;
  std::uint32_t steps_ = 0;
};

/// Touching a gigabyte for the first time can take a second, so this polls on the way.
template <class Vector>
void grow_within(const Limits& limits, Vector& vector, std::size_t size) {
  constexpr std::size_t item = sizeof(typename Vector::value_type);
  constexpr std::size_t step = (std::size_t{16} << 20U) / item;
  if (size <= vector.size()) return;
  limits.reserve(size * item);
  vector.reserve(size);
  for (; vector.size() + step < size; limits.check()) vector.resize(vector.size() + step);
  vector.resize(size);
}

/// Runs `work`, with a failed allocation reported as the memory limit.
template <class Work>
auto within_memory(Work work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw LimitReached(Stop::memory);
  }
}

/// Runs `work`, and returns the limit or the end of a slice that stopped it, if any.
template <class Work>
Stop attempt(Work work) {
  try {
    within_memory(work);
    return Stop::none;
  } catch (const LimitReached& limit) {
    return limit.reason();
  }
}

}  // namespace oddsmith
