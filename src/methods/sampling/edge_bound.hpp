#pragma once

#include <vector>

#include "methods/sampling/worlds.hpp"

namespace oddsmith::sampling {

/// A bound on every plan that does not need diminishing returns, which raising links lacks.
///
/// In any world, whatever a plan reaches beyond the empty plan lies behind a link that exists only
/// when raised, whose start is reached when every choice is made, and from whose end on only
/// unraised links are needed. Crediting each link with all that lies so behind it makes a sum that
/// is at least the plan's value, so a knapsack bounds the mean over the worlds. The best plan is
/// fixed before they are drawn, so its true value exceeds that mean by a sampling error only.
class EdgeBound {
 public:
  /// Draws the worlds. Throws: LimitReached.
  EdgeBound(const Worlds& worlds, std::uint64_t stream, const Context& context);

  /// On the value less the prices. It is wrong with probability at most `risk`.
  [[nodiscard]] double at(double budget, double risk) const;

 private:
  const Selection& selection_;
  std::uint64_t count_ = 0;
  double with_none_ = 0;
  double with_all_ = 0;
  std::vector<double> credits_;  // By choice, less its price.
};

}  // namespace oddsmith::sampling
