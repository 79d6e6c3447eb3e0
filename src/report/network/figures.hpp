#pragma once

#include <string>

#include "api/network.hpp"

/// Each function returns an SVG element, whose classes the page styles.
namespace oddsmith::report {

[[nodiscard]] std::string network_svg(const Picture& picture);
[[nodiscard]] std::string curve_svg(const std::vector<CurvePoint>& curve);

/// The CSS colour of a node that is reached with this probability.
[[nodiscard]] std::string chance_colour(double chance);

}  // namespace oddsmith::report
