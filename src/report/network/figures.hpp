#pragma once

#include <string>
#include <vector>

#include "api/network.hpp"

namespace oddsmith::report {

/// A place for each node: its own, or one amid its neighbours if only some have none. Where none
/// has one, nodes lie about as far apart as the shortest path between them is long, which takes
/// time in proportion to the square of their number.
[[nodiscard]] std::vector<Picture::Point> lay_out(const Picture& picture);

/// Each function returns an SVG element, whose classes the page styles.
[[nodiscard]] std::string network_svg(const Picture& picture);
[[nodiscard]] std::string curve_svg(const std::vector<CurvePoint>& curve);

/// The CSS colour of a node that is reached with this probability.
[[nodiscard]] std::string chance_colour(double chance);

}  // namespace oddsmith::report
