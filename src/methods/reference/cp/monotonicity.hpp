#pragma once

#include <cstdint>
#include <optional>

#include "circuit/obdd.hpp"
#include "compile/compiled.hpp"

namespace oddsmith::cp {

/// A decision at which monotonicity fails or, if not `certain`, could not be shown in good time.
struct Violation {
  std::uint32_t decision;
  bool certain;
};

/// Checks that under every strategy, no decision node's low child is worth more than its high one:
/// Definition 6.3.2 of Latour, "Optimal decision-making under constraints and uncertainty".
[[nodiscard]] std::optional<Violation> check_local_monotonicity(const Obdd& obdd,
                                                                const Limits& limits);

/// A decision that can make one of the circuit's coins less likely.
[[nodiscard]] std::optional<std::uint32_t> lowering_decision(const Compiled& compiled);

}  // namespace oddsmith::cp
