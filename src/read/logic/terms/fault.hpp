#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

#include "support/limits.hpp"

namespace oddsmith::logic {

/// A mistake found by code that does not know where in the program it is. The caller that knows
/// turns it into an `Error`.
class Fault : public std::runtime_error {
 public:
  Fault(const char* kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] const char* kind() const { return kind_; }

 private:
  const char* kind_;
};

/// The kind of every error that says that a program is past one of the stated size limits.
inline constexpr const char* grounding_limit = "GroundingLimit";

/// Counts elementary steps, so that endless work ends even where it needs no memory, and polls the
/// job's limits on the way.
class Meter {
 public:
  explicit Meter(const Limits& limits) : limits_(&limits) {}

  [[nodiscard]] const Limits& limits() const { return *limits_; }

  void allow(std::uint64_t steps) { allowed_ = steps_ + steps; }

  /// Throws: Fault past the allowance; LimitReached.
  void tick(std::uint64_t steps = 1) {
    steps_ += steps;
    if (steps_ >= next_poll_) poll();
  }

 private:
  void poll() {
    next_poll_ = steps_ + 4096;
    limits_->check();
    if (steps_ > allowed_) throw Fault(grounding_limit, "grounding takes too many steps");
  }

  const Limits* limits_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_poll_ = 0;
  std::uint64_t allowed_ = UINT64_MAX;
};

}  // namespace oddsmith::logic
