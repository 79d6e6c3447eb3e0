#pragma once

#include <memory>

#include "methods/branching/relaxation.hpp"
#include "methods/search.hpp"

namespace oddsmith::branching {

/// Bounds for any sums, from the best and the worst that the open decisions can do to each part. On
/// a decision diagram, no path may make more of them true than the budget has left.
[[nodiscard]] std::unique_ptr<Relaxation> interval_relaxation(const Compiled& compiled,
                                                              const Goal& goal,
                                                              const SearchContext& context);

}  // namespace oddsmith::branching
