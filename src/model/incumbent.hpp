#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <optional>

#include "model/goal.hpp"
#include "oddsmith/result.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The least difference in an objective that a search still looks for. It must lie above the
/// rounding of the search's bounds, or ties would never be pruned.
class Resolution {
 public:
  /// As shares of the terms that are added up: the usual one, and the finest that doubles allow.
  static constexpr double usual = 1e-13;
  static constexpr double finest = 4e-15;

  Resolution() = default;
  explicit Resolution(const Form& objective) : cancelling_(objective.cancellation()) {
    bool whole = objective.events.empty();
    for (const auto* terms : {&objective.decisions, &objective.events}) {
      for (const Weighted& term : *terms) {
        if (term.weight != 0) needed_ = std::min(needed_, 1e-6 * std::abs(term.weight));
        whole &= term.weight == std::round(term.weight);
      }
    }
    if (whole) needed_ = std::min(needed_, 0.25);
  }

  [[nodiscard]] double at(double value) const {
    const double size = std::abs(value);
    return std::min({1e-10 * size, usual * (size + cancelling_), std::max(finest * size, needed_)});
  }

 private:
  double cancelling_ = 0;
  double needed_ = HUGE_VAL;  // So that heavy terms do not hide the lightest.
};

/// The best solution that a maximising search has found, and the bounds that it has established.
/// It is sound at every moment, so a search that is stopped needs no cleaning up, and several
/// methods can work on one.
template <class Solution>
class IncumbentOf {
 public:
  static constexpr double none = -unlimited;
  /// It is called whenever the bound may have moved.
  using Watcher = std::function<void(const IncumbentOf&)>;

  explicit IncumbentOf(double bound, Resolution resolution = {}, Watcher watcher = {})
      : bound_(bound), resolution_(resolution), watcher_(std::move(watcher)) {}
  explicit IncumbentOf(const Form& objective, Watcher watcher = {})
      : IncumbentOf(objective.ceiling(), Resolution(objective), std::move(watcher)) {}

  /// For a search that is over once it has any solution worth at least `floor`.
  [[nodiscard]] static IncumbentOf reaching(double floor) {
    IncumbentOf incumbent(unlimited);
    incumbent.cutoff_ = std::nextafter(floor, none);
    incumbent.first_suffices_ = true;
    return incumbent;
  }

  [[nodiscard]] const std::optional<Solution>& best() const { return best_; }
  [[nodiscard]] double value() const { return value_; }
  /// No feasible solution is worth more: for certain or, where that is tighter, with the
  /// confidence of samples.
  [[nodiscard]] double bound() const {
    return settled() ? value_ : std::min(bound_, statistical_bound_);
  }
  [[nodiscard]] double certain_bound() const { return settled() ? value_ : bound_; }
  /// Only solutions worth more than this are still of interest.
  [[nodiscard]] double cutoff() const { return cutoff_; }
  /// Whether there are none: `best` is optimal or, if it is empty, nothing is feasible.
  [[nodiscard]] bool settled() const {
    return sampled_ ? statistical_bound_ == none : bound_ <= cutoff_;
  }
  /// By how much a solution must beat `best` to be of interest.
  [[nodiscard]] double margin() const { return best_ ? resolution_.at(value_) : 0; }
  /// The interval around the value, if that is an estimate.
  [[nodiscard]] const std::optional<Sampled>& sampled() const { return sampled_; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

  /// Records a feasible solution, if it is the best so far.
  void offer(const Solution& solution, double value) {
    assert(!std::isnan(value) && !sampled_);
    if (value <= (first_suffices_ ? cutoff_ : value_)) return;
    best_ = solution;
    value_ = value;
    cutoff_ = first_suffices_ ? unlimited : value + resolution_.at(value);
  }

  /// Puts a solution in the place of the best one, which is worth no more but for rounding.
  void prefer(Solution solution) {
    assert(best_);
    best_ = std::move(solution);
  }

  /// Records that no feasible solution is worth more than both `bound` and the cutoff.
  void tighten(double bound) {
    assert(!std::isnan(bound));
    bound_ = std::min(bound_, bound);
    if (watcher_) watcher_(*this);
  }

  /// Records a bound from samples beside an exact search. It proves and prunes nothing.
  void tighten_statistically(double bound) {
    statistical_bound_ = std::min(statistical_bound_, bound);
    if (watcher_) watcher_(*this);
  }

  /// For a search that shares its problem with others: they have reached this much.
  void raise_cutoff(double cutoff) { cutoff_ = std::max(cutoff_, cutoff); }

  /// Records the last word of a sampler. An estimate is not compared with exact values.
  void estimate(std::optional<Solution> solution, double value, Sampled interval, double bound,
                double certain_bound = unlimited) {
    bound_ = std::min(bound_, certain_bound);
    best_ = std::move(solution);
    value_ = best_ ? value : none;
    sampled_ = interval;
    statistical_bound_ = bound;
  }

  void count_nodes(std::uint64_t count) { nodes_ += count; }

 private:
  std::optional<Solution> best_;
  double value_ = none;
  double cutoff_ = none;
  double bound_;
  double statistical_bound_ = unlimited;
  std::optional<Sampled> sampled_;
  Resolution resolution_;
  bool first_suffices_ = false;
  std::uint64_t nodes_ = 0;
  Watcher watcher_;
};

using Incumbent = IncumbentOf<Strategy>;

}  // namespace oddsmith
