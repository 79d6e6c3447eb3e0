#pragma once

#include <optional>
#include <vector>

#include "api/network/planner.hpp"
#include "api/network/pose.hpp"

namespace oddsmith {

struct Curve {
  std::vector<CurvePoint> points;  ///< Less those that there was no time for.
  /// A plan within the whole budget whose exact value, that of the last point, beats the known one.
  std::optional<sampling::Plan> better;
};

/// The best value at each budget up to `budget`, where `known` has it already if it is set. Budgets
/// include the forced choices. Costs that would make more than `most_points` are taken in larger
/// steps.
[[nodiscard]] Curve budget_curve(Planner& planner, const Posed& posed, double budget,
                                 const Outcome* known, std::size_t most_points, double seconds,
                                 const Limits& limits);

}  // namespace oddsmith
