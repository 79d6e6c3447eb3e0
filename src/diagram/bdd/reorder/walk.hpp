#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "diagram/bdd/reorder/swapper.hpp"

namespace oddsmith::bdd {

/// One pass of a technique through the space of orders. It records its swaps, and returns to an
/// earlier order by undoing them: any other way back might lead through a far larger diagram.
class Walk {
 public:
  /// An order on the way to the present one.
  struct Point {
    std::size_t swaps;
    std::size_t size;
  };

  Walk(Swapper& swapper, std::size_t node_limit, std::uint64_t budget)
      : swapper_(&swapper), ceiling_(std::max(node_limit, size())), budget_(budget) {}

  [[nodiscard]] Swapper& swapper() const { return *swapper_; }
  [[nodiscard]] std::size_t size() const { return swapper_->store().size(); }
  [[nodiscard]] std::span<const Variable> order() const { return swapper_->store().order(); }
  [[nodiscard]] Level levels() const { return static_cast<Level>(order().size()); }
  [[nodiscard]] Level level_of(Variable variable) const {
    return swapper_->store().level_of(variable);
  }

  [[nodiscard]] bool exhausted() const { return budget_ == 0; }
  void lift_budget() { budget_ = std::numeric_limits<std::uint64_t>::max(); }

  /// Exchanges levels `upper` and `upper + 1`. Returns false, with the order unchanged, if the
  /// budget is spent or the size would be above `bound` or the node limit.
  bool swap_levels(Level upper, std::size_t bound = std::numeric_limits<std::size_t>::max()) {
    if (exhausted()) return false;
    --budget_;
    const Point before = here();
    trail_.push_back(upper);
    swapper_->swap_levels(upper);
    if (size() <= std::min(bound, ceiling_)) return true;
    return_to(before);
    return false;
  }

  /// Carries the variable at `from` to `to`, or as far as `swap_levels` allows; returns whether it
  /// arrived.
  bool move(Level from, Level to, std::size_t bound = std::numeric_limits<std::size_t>::max()) {
    while (from < to && swap_levels(from, bound)) ++from;
    while (from > to && swap_levels(from - 1, bound)) --from;
    return from == to;
  }

  [[nodiscard]] Point here() const { return {trail_.size(), size()}; }

  /// Makes `best` the present order if that is smaller; returns whether it was.
  bool improve(Point& best) const {
    if (size() >= best.size) return false;
    best = here();
    return true;
  }

  /// Points later than `point` become invalid.
  void return_to(Point point) {
    for (; trail_.size() > point.swaps; trail_.pop_back()) swapper_->swap_levels(trail_.back());
  }

 private:
  Swapper* swapper_;
  std::size_t ceiling_;
  std::uint64_t budget_;
  std::vector<Level> trail_;
};

}  // namespace oddsmith::bdd
