#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "methods/resolution.hpp"
#include "model/model.hpp"

namespace oddsmith {

/// What a maximising search has established. It is sound at every moment, so a search that is
/// stopped by an exception needs no cleaning up.
class Incumbent {
 public:
  static constexpr double none = -std::numeric_limits<double>::infinity();

  explicit Incumbent(double bound, Resolution resolution = {},
                     std::function<void(const Incumbent&)> watcher = {})
      : bound_(bound), resolution_(resolution), watcher_(std::move(watcher)) {}
  explicit Incumbent(const Form& objective, std::function<void(const Incumbent&)> watcher = {})
      : Incumbent(objective.ceiling(), Resolution(objective), std::move(watcher)) {}

  /// For a search that is over once it has any strategy worth at least `floor`.
  [[nodiscard]] static Incumbent reaching(double floor) {
    Incumbent incumbent(-none);
    incumbent.cutoff_ = std::nextafter(floor, none);
    incumbent.first_suffices_ = true;
    return incumbent;
  }

  [[nodiscard]] const std::optional<Strategy>& best() const { return best_; }
  [[nodiscard]] double value() const { return value_; }
  /// No feasible strategy is worth more.
  [[nodiscard]] double bound() const { return settled() ? value_ : bound_; }
  /// Only strategies worth more than this are still of interest.
  [[nodiscard]] double cutoff() const { return cutoff_; }
  /// Whether there are none: `best` is optimal or, if it is empty, nothing is feasible.
  [[nodiscard]] bool settled() const { return bound_ <= cutoff_; }
  /// By how much a strategy must beat `best` to be of interest.
  [[nodiscard]] double margin() const { return best_ ? resolution_.at(value_) : 0; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

  /// Records a feasible strategy, if it is the best so far.
  void offer(const Strategy& strategy, double value) {
    if (value <= (first_suffices_ ? cutoff_ : value_)) return;
    best_ = strategy;
    value_ = value;
    cutoff_ = first_suffices_ ? -none : value + resolution_.at(value);
  }

  /// Records that no feasible strategy is worth more than both `bound` and the cutoff.
  void tighten(double bound) {
    bound_ = std::min(bound_, bound);
    if (watcher_) watcher_(*this);
  }

  void count_nodes(std::uint64_t count) { nodes_ += count; }

 private:
  std::optional<Strategy> best_;
  double value_ = none;
  double cutoff_ = none;
  double bound_;
  Resolution resolution_;
  bool first_suffices_ = false;
  std::uint64_t nodes_ = 0;
  std::function<void(const Incumbent&)> watcher_;
};

}  // namespace oddsmith
