#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "circuit/obdd.hpp"
#include "compile/compiled.hpp"
#include "model/goal.hpp"

namespace oddsmith::cp {

/// A partial strategy: each decision is 0, 1 or `open`.
using Partial = std::span<const std::uint8_t>;
inline constexpr std::uint8_t open = 2;

/// The algorithms of Latour, "Optimal decision-making under constraints and uncertainty", 6.4.
enum class Sweep : std::uint8_t {
  naive,    ///< One evaluation for each open decision.
  full,     ///< One pass up for the values, and one down for the path weights.
  midway,   ///< Only the values and path weights that change: O1 to O3.
  partial,  ///< Of those, only the ones between two open decisions: O1 to O6.
};

/// Evaluates a sum of probabilities with positive weights, where all open decisions take one value:
/// the sweeper's `fill`. It is scratch space, and takes partial strategies in any order.
class Sweeper {
 public:
  struct Reading {
    double value;
    double scale;  ///< What the rounding errors of the value and the derivatives are relative to.
  };

  virtual ~Sweeper() = default;

  /// Sets `derivatives[d]`, for each open d, to the sum with d true less that with d false. Entries
  /// of decisions that the sum does not depend on are left alone. Throws: LimitReached.
  virtual Reading sweep(Partial partial, std::span<double> derivatives) = 0;
};

using SweeperMaker = std::function<std::unique_ptr<Sweeper>()>;

/// `limits` must outlive the sweepers, and so must `compiled`.
[[nodiscard]] SweeperMaker obdd_sweepers(Obdd obdd, Sweep sweep, std::uint8_t fill,
                                         const Limits& limits);

/// A circuit has no levels to confine the work to, so `midway` and `partial` sweep it in full.
[[nodiscard]] SweeperMaker circuit_sweepers(const Compiled& compiled, std::vector<Weighted> events,
                                            Sweep sweep, std::uint8_t fill, const Limits& limits);

/// Copies `partial` with `fill` for each open decision.
inline void fill_in(Partial partial, std::uint8_t fill, Strategy& strategy) {
  strategy.resize(partial.size());
  for (std::size_t i = 0; i < partial.size(); ++i)
    strategy[i] = partial[i] == open ? fill : partial[i];
}

/// Sweepers that update only what has changed since their last call: the midway algorithm or, with
/// `counters`, the partial sweep.
[[nodiscard]] SweeperMaker incremental_sweepers(Obdd obdd, bool counters, std::uint8_t fill);

}  // namespace oddsmith::cp
