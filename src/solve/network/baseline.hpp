#pragma once

#include "read/problem/pose.hpp"
#include "solve/network/questions.hpp"

namespace oddsmith {

/// Compares plans with choosing nothing, not even what is forced. It is made before the search,
/// which may use up the time.
class Baseline {
 public:
  Baseline(const Posed& posed, Questions& questions, const Job& job, const Limits& limits);

  /// It has a bound if the outcome is that of a search for the best plan.
  [[nodiscard]] Gain gain(const Outcome& outcome, bool is_best, const Limits& limits) const;

  /// For a problem in which the forced items are choices too, after the others.
  [[nodiscard]] Questions& questions() const { return *questions_; }
  [[nodiscard]] Plan with_forced(Plan plan) const;

 private:
  [[nodiscard]] Gain without_bound(const Outcome& outcome, const Limits& limits) const;
  [[nodiscard]] double bound(const Gain& gain, const Outcome& outcome, double on_value,
                             const Limits& limits) const;

  const Posed& posed_;
  Questions* questions_;
  Choices all_;
  std::optional<Questions> unforced_;
  std::optional<double> known_;
};

}  // namespace oddsmith
