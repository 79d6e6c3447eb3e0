#pragma once

#include <memory>

#include "methods/branching/relaxation.hpp"
#include "methods/search.hpp"

namespace oddsmith::branching {

/// Bounds for submodular sums: a decision gains at most what it gains first, and at least what it
/// gains last. Each is one gradient sweep, and a batch of them fills the vector lanes.
/// Returns nothing unless the shape is `coverage` and any evidence is a plain constant factor.
[[nodiscard]] std::unique_ptr<Relaxation> coverage_relaxation(const Compiled& compiled,
                                                              const Goal& goal,
                                                              const SearchContext& context);

/// For partial strategies in which at most one more decision can be true: the same sweep gives the
/// exact value of every completion, whatever the shape. Returns nothing if some decision has
/// several coins, or the evidence is no plain constant factor.
[[nodiscard]] std::unique_ptr<Relaxation> last_pick_relaxation(const Compiled& compiled,
                                                               const Goal& goal,
                                                               const SearchContext& context);

}  // namespace oddsmith::branching
