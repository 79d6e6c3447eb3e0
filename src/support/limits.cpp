#include "support/limits.hpp"

#include <algorithm>
#include <array>

#include "support/error.hpp"
#include "support/memory.hpp"

namespace oddsmith {
namespace {

Error describe(Stop reason) {
  if (reason == Stop::interrupt) {
    return {Error::Cause::limit, "Interrupted", "interrupted before there was anything to report"};
  }
  if (reason == Stop::memory) {
    return {Error::Cause::limit, "MemoryLimit",
            "the memory limit was reached before there was anything to report; raise " FLAG(
                "--memory-limit") " or make the problem smaller"};
  }
  return {Error::Cause::limit, "TimeLimit",
          "the time limit was reached before there was anything to report; raise " FLAG(
              "--time-limit")};
}

}  // namespace

const char* stop_name(Stop stop) {
  constexpr std::array names{"", "time limit",    "memory limit", "interrupt",
                             "", "diagram limit", "list limit",   ""};
  return names.at(static_cast<std::size_t>(stop));
}

LimitReached::LimitReached(Stop reason) : Error(describe(reason)), reason_(reason) {}

Limits::Limits(const Settings& settings) : settings_(settings), byte_limit_(settings.bytes) {}

Limits::Limits(const Limits& parent, double seconds, double work)
    : settings_{.seconds = seconds},
      parent_(&parent),
      root_(parent.root_),
      last_work_(parent.work() + work),
      byte_limit_(0) {}

double Limits::seconds_left() const {
  const double own = std::max(0.0, settings_.seconds - elapsed());
  return parent_ != nullptr ? std::min(own, parent_->seconds_left()) : own;
}

void Limits::spend(double work) const {
  root_->work_ += static_cast<std::uint64_t>(std::min(work, 1e13));
  check();
}

double Limits::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Limits::fits(std::size_t more_bytes) const {
  if (byte_limit_ == 0) byte_limit_ = default_memory_limit();  // Short jobs never need to ask.
  return has_room(more_bytes, byte_limit_);
}

void Limits::check() const {
  if (parent_ != nullptr) {
    parent_->check();
    if (ended_ != Stop::none) throw LimitReached(ended_);
    if (elapsed() >= settings_.seconds) throw LimitReached(Stop::time);
    if (work() > last_work_) throw LimitReached(Stop::slice);
    return;
  }
  if (settings_.interrupt != nullptr && settings_.interrupt->load(std::memory_order_relaxed)) {
    throw LimitReached(Stop::interrupt);
  }
  const bool counted = settings_.polls != std::numeric_limits<std::uint64_t>::max();
  const double now = elapsed();
  if (now >= settings_.seconds || (counted && polls_++ >= settings_.polls)) {
    throw LimitReached(Stop::time);
  }
  if (now >= next_memory_check_.load(std::memory_order_relaxed)) {
    next_memory_check_ = now + 0.005;
    constexpr std::size_t near = std::size_t{32} << 20U;  // More than 5 ms can fill.
    if (byte_limit_ == 0) byte_limit_ = default_memory_limit();
    if (resident_bytes() + near <= byte_limit_) return;
    next_memory_check_ = now + 0.0005;
    if (!fits(0)) throw LimitReached(Stop::memory);
  }
}

void Limits::reserve(std::size_t bytes) const {
  if (parent_ != nullptr) return parent_->reserve(bytes);
  if (bytes >= (1U << 20U) && !fits(bytes)) throw LimitReached(Stop::memory);
}

}  // namespace oddsmith
