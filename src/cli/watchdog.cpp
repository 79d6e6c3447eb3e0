#include "cli/stopping.hpp"

#include <malloc.h>
#include <sys/time.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <new>
#include <string>
#include <utility>

#include "support/memory.hpp"

// A sanitizer has its own allocator, and its records would count as the job's memory.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define ODDSMITH_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define ODDSMITH_SANITIZED
#endif
#endif

namespace oddsmith::cli::watchdog {
namespace {

/// The promise is 10%, or else one second and 10 MiB. The rest is for noticing and for exiting.
constexpr double margin_share = 0.08;
constexpr double least_margin_seconds = 0.85;
constexpr std::size_t least_margin_bytes = std::size_t{8} << 20U;
constexpr double fastest_bytes_a_second = 16e9;

enum class Timer : std::uint8_t { off, waiting, looking };

// A signal handler and an allocator can reach nothing but globals. The handler reads `watch` only
// while it holds `timer` at `looking`.
std::atomic<Timer> timer = Timer::off;
std::atomic<std::size_t> ceiling = SIZE_MAX;
struct {
  double deadline = 0;
  double margin = 0;  // 0 once it has been added to the deadline.
  SuddenEnd late;
  SuddenEnd large;
} watch;

double clock_seconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

SuddenEnd end_at_limit(const char* kind, const std::string& what, bool json) {
  const Error error(Error::Cause::limit, kind,
                    "the " + what + " limit was passed in a step that cannot stop early; raise --" +
                        what + "-limit");
  return {error, json};
}

/// Sets the timer for the first moment at which either limit could be passed.
void look_again(std::size_t resident) {
  const double filling = static_cast<double>(ceiling - resident) / fastest_bytes_a_second;
  const double seconds = std::clamp(std::min(filling, watch.deadline - clock_seconds()), 1e-3, 1e3);
  itimerval next{};
  next.it_value.tv_sec = static_cast<time_t>(seconds);
  next.it_value.tv_usec = static_cast<suseconds_t>(1e6 * (seconds - std::floor(seconds)));
  timer = Timer::waiting;
  setitimer(ITIMER_REAL, &next, nullptr);
}

void on_timer(int /*signal*/) {
  Timer expected = Timer::waiting;
  if (!timer.compare_exchange_strong(expected, Timer::looking)) return;
  const int interrupted_errno = errno;
  const std::size_t resident = resident_bytes();
  if (resident > ceiling) watch.large.happen();
  if (const double now = clock_seconds(); now >= watch.deadline) {
    if (watch.margin == 0) watch.late.happen();
    // It counts from now, so that a process that was suspended past its limit still gets it.
    watch.deadline = now + std::exchange(watch.margin, 0);
  }
  look_again(resident);
  errno = interrupted_errno;
}

}  // namespace

void arm(const Terms& terms) {
  stand_down();
#ifndef ODDSMITH_SANITIZED
  const auto share =
      static_cast<std::size_t>(margin_share * static_cast<double>(terms.memory_limit));
  ceiling = terms.memory_limit + std::max(share, least_margin_bytes);
#endif
  watch = {clock_seconds() + terms.seconds_left,
           std::max(margin_share * terms.time_limit, least_margin_seconds),
           end_at_limit("TimeLimit", "time", terms.json),
           end_at_limit("MemoryLimit", "memory", terms.json)};
  std::signal(SIGALRM, &on_timer);
  look_again(0);
}

void stand_down() {
  // The handler may be running on another thread.
  for (Timer seen = Timer::waiting; !timer.compare_exchange_weak(seen, Timer::off);) {
    if (seen == Timer::off) return;
    seen = Timer::waiting;
  }
}

#ifndef ODDSMITH_SANITIZED
namespace {

/// A large block must fit as if it were filled, since filling it takes no further call.
void admit(std::size_t bytes) {
  if (bytes >= (1U << 20U) && !has_room(bytes, ceiling)) throw std::bad_alloc();
}

void* granted(void* block) { return block != nullptr ? block : throw std::bad_alloc(); }

}  // namespace
#endif

}  // namespace oddsmith::cli::watchdog

#ifndef ODDSMITH_SANITIZED
// The standard library's other forms of `new` and `delete` call these.
void* operator new(std::size_t bytes) {
  oddsmith::cli::watchdog::admit(bytes);
  return oddsmith::cli::watchdog::granted(std::malloc(std::max<std::size_t>(bytes, 1)));
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  oddsmith::cli::watchdog::admit(bytes);
  return oddsmith::cli::watchdog::granted(
      memalign(static_cast<std::size_t>(alignment), std::max<std::size_t>(bytes, 1)));
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::align_val_t) noexcept { std::free(block); }
#endif
