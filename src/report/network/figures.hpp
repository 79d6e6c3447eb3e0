#pragma once

#include <string>
#include <vector>

#include "api/network.hpp"

namespace oddsmith::report {

/// A place for each node: its own, or one amid its neighbours if only some have none. Where none
/// has one, nodes lie about as far apart as the shortest path between them is long, which takes
/// time in proportion to the square of their number.
[[nodiscard]] std::vector<Picture::Point> lay_out(const Picture& picture);

/// Colours for the chances that a picture has, before and after. It is logarithmic if they differ
/// by much.
class RiskScale {
 public:
  explicit RiskScale(const Picture& picture);

  [[nodiscard]] std::string colour(double chance) const;
  /// HTML: swatches with their chances.
  [[nodiscard]] std::string legend() const;

 private:
  double least_ = 1;
  double most_ = 0;
  bool is_logarithmic_ = false;
};

/// Each of these returns an SVG element, whose classes the page styles. `points` are from
/// `lay_out`.
[[nodiscard]] std::string network_svg(const Picture& picture,
                                      const std::vector<Picture::Point>& points,
                                      const RiskScale& scale, bool with_plan);
/// `bounds` are shown too, and the intervals of what is sampled.
[[nodiscard]] std::string curve_svg(const std::vector<CurvePoint>& curve, std::string_view of);
/// How likely each amount is to be exceeded, without the plan and with it. Both lists are sorted,
/// the most first.
[[nodiscard]] std::string exceedance_svg(const std::vector<double>& before,
                                         const std::vector<double>& after, std::string_view of);

/// With so many significant digits, and commas between thousands: 1,230 or 0.0123.
[[nodiscard]] std::string amount_text(double amount, int digits = 4);
[[nodiscard]] std::string percent_text(double chance);

}  // namespace oddsmith::report
