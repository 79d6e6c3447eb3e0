#pragma once

#include <vector>

#include "api/network.hpp"

namespace oddsmith::report {

/// A place for each node: its own, or one amid its neighbours if only some have none. Where none
/// has one, nodes lie about as far apart as the shortest path between them is long, which takes
/// time in proportion to the square of their number.
[[nodiscard]] std::vector<Picture::Point> lay_out(const Picture& picture);

}  // namespace oddsmith::report
