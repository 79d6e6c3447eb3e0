#pragma once

#include <vector>

#include "methods/fronts/passes.hpp"

namespace oddsmith::fronts {

/// A problem with a price on each resource in place of its cap, and the unused rest paid out. No
/// feasible strategy is worth less here, so these fronts bound and prune those of the real problem.
/// They have one tier where the real ones may have thousands.
class Pricing {
 public:
  /// Looks for the prices that give the lowest bound.
  Pricing(const Problem& real, Workers& workers, Incumbent& incumbent);

  /// For upward passes on the real problem.
  [[nodiscard]] Guide estimate() const { return {&passes_.narrow(), false, &tolls_}; }
  /// Requires: `refine` has left the incumbent unsettled.
  [[nodiscard]] Guide bound() const { return {&passes_.relaxed(), true, &tolls_}; }

  /// Refines the optimistic fronts until their slack is a small part of the gap that prices leave.
  /// Returns a slack for the real fronts in proportion to that gap.
  double refine(double first_slack, double shrink);

 private:
  void set_rates(const std::vector<double>& rates);
  Choice respond(bool first);

  const Problem& real_;
  Incumbent& incumbent_;
  Capacities no_resources_;
  Problem priced_;
  Passes passes_;
  Tolls tolls_;
  double best_value_ = 0;  // Of any strategy seen, at the chosen prices.
};

}  // namespace oddsmith::fronts
