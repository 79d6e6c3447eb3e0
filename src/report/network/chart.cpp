#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/network/figures.hpp"
#include "report/network/report.hpp"

namespace oddsmith::report {
namespace {

constexpr double left = 64;
constexpr double right = 540;
constexpr double top = 14;
constexpr double bottom = 220;

/// From a round number to a round number, in about five round steps.
class Axis {
 public:
  Axis(double least, double most, double from, double to, double finest) : from_(from), to_(to) {
    const double rough = std::max({(most - least) / 5, finest, 1e-4 * std::abs(most), 1e-200});
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    step_ = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    first_ = step_ * std::floor(least / step_);
    steps_ = std::max(1, static_cast<int>(std::ceil((most - first_) / step_ - 1e-9)));
  }

  [[nodiscard]] double operator()(double value) const {
    return std::lerp(from_, to_, (value - first_) / step_ / steps_);
  }
  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    for (int i = 0; i <= steps_; ++i) values.push_back(first_ + i * step_);
    return values;
  }

 private:
  double from_;
  double to_;
  double first_ = 0;
  double step_ = 1;
  int steps_ = 1;
};

std::string grid(const Axis& across, const Axis& up) {
  std::string svg;
  for (const double value : up.ticks()) {
    svg += fmt::format(
        "<path class=\"grid\" d=\"M{} {:.1f}H{}\"/><text class=\"up\" x=\"{}\" "
        "y=\"{:.1f}\">{:.6g}</text>\n",
        left, up(value), right, left - 8, up(value) + 4, value);
  }
  for (const double budget : across.ticks()) {
    svg += fmt::format("<text x=\"{:.1f}\" y=\"{}\">{:.6g}</text>\n", across(budget), bottom + 18,
                       budget);
  }
  return svg +
         fmt::format("<text x=\"{}\" y=\"{}\">budget</text>\n", (left + right) / 2, bottom + 36);
}

}  // namespace

std::string curve_svg(const std::vector<CurvePoint>& curve) {
  const auto [least, most] =
      std::ranges::minmax(curve, {}, [](const CurvePoint& point) { return point.best.value; });
  const bool whole = std::ranges::all_of(
      curve, [](const CurvePoint& point) { return std::floor(point.budget) == point.budget; });
  const Axis across(curve.front().budget, curve.back().budget, left, right, whole ? 1 : 0);
  const Axis up(least.best.value, most.best.value, bottom, top, most.best.value > 0 ? 0 : 1);
  std::string line;
  std::string dots;
  for (const auto& [budget, best, bound] : curve) {
    line += fmt::format("{:.1f},{:.1f} ", across(budget), up(best.value));
    dots += fmt::format(
        "<circle{} cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3.5\"><title>{}: {}</title></circle>\n",
        best.sampled || bound > best.value ? " class=\"open\"" : "", across(budget), up(best.value),
        value_text(budget), worth_text(best));
  }
  return fmt::format(
      "<svg class=\"curve\" viewBox=\"0 0 560 264\" role=\"img\" aria-label=\"The best value at "
      "each budget\">\n"
      "{}<polyline points=\"{}\"/>\n{}</svg>\n",
      grid(across, up), line, dots);
}

}  // namespace oddsmith::report
