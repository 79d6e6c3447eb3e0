#pragma once

#include <span>

#include "oddsmith/options.hpp"
#include "read/logic/load.hpp"
#include "solve/options.hpp"
#include "support/limits.hpp"
#include "support/memory.hpp"

namespace oddsmith {

class Carryover;

/// The seconds past the time limit that a job may plan to spend on finishing its result.
inline constexpr double tolerated_overrun = 0.4;
/// For one step of that, such as a check.
inline constexpr double grace_seconds = 0.25;

/// What one call of the library works with: its checked options and its running limits.
class Job {
 public:
  /// `polls` is for tests: see `Limits::Settings`.
  /// Throws: a usage Error.
  explicit Job(const Options& options, std::uint64_t polls = Limits::Settings().polls);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  [[nodiscard]] const Limits& limits() const { return limits_; }
  /// Limits for the work that remains once those of the job are reached.
  [[nodiscard]] Limits grace(double seconds) const {
    return Limits({.seconds = seconds, .bytes = options_.memory_limit.value_or(0)});
  }

  void warn(const Location& where, const std::string& message,
            const char* severity = "warning") const;

  /// Loads a program, passes its warnings on, and puts in the budget of the options.
  [[nodiscard]] logic::Loaded load(std::span<const Source> sources, logic::Request request) const;

  Carryover* carryover = nullptr;  ///< Set where the job is one of several on a kept program.

 private:
  const Options& options_;
  Tuning tuning_;
  Limits limits_;
};

}  // namespace oddsmith
