#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/html.hpp"
#include "report/network/figures.hpp"
#include "report/network/report.hpp"

namespace oddsmith::report {
namespace {

constexpr double left = 84;
constexpr double right = 524;
constexpr double top = 30;
constexpr double bottom = 236;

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

std::string tick_text(double value) {
  const std::string plain = amount_text(value, 6);
  return plain.size() <= 9 ? plain : fmt::format("{:.5g}", value);
}

std::string level(double y, const std::string& label) {
  return fmt::format(
      R"(<path class="grid" d="M{} {:.1f}H{}"/><text class="up" x="{}" y="{:.1f}">{}</text>)"
      "\n",
      left, y, right, left - 8, y + 4, label);
}

std::string chart(std::string_view kind, const Axis& across, std::string_view below,
                  std::string_view above, std::string body) {
  for (const double value : across.ticks())
    body += fmt::format("<text x=\"{:.1f}\" y=\"{}\">{}</text>\n", across(value), bottom + 18,
                        tick_text(value));
  return fmt::format(
      R"(<svg class="chart {0}" viewBox="0 0 560 280" role="img" aria-label="{2} by {1}">)"
      "\n{3}<text x=\"{4}\" y=\"{5}\">{1}</text><text class=\"title\" x=\"4\" "
      "y=\"14\">{2}</text>\n</svg>\n",
      kind, escape_html(below), escape_html(above), body, (left + right) / 2, bottom + 36);
}

}  // namespace

std::string curve_svg(const std::vector<CurvePoint>& curve, std::string_view of) {
  const auto low = [](const CurvePoint& point) {
    return point.best.sampled ? point.best.sampled->low : point.best.value;
  };
  const auto high = [](const CurvePoint& point) {
    return point.best.sampled ? point.best.sampled->high : point.best.value;
  };
  double least = low(std::ranges::min(curve, {}, low));
  double most = high(std::ranges::max(curve, {}, high));
  // A bound that is far off would leave no room for the curve, so it ends at the frame.
  const double room = (most - least) / 2;
  least = std::clamp(std::ranges::min(curve, {}, &CurvePoint::bound).bound, least - room, least);
  most = std::clamp(std::ranges::max(curve, {}, &CurvePoint::bound).bound, most, most + room);
  const bool whole = std::ranges::all_of(
      curve, [](const CurvePoint& point) { return std::floor(point.budget) == point.budget; });
  const Axis across(curve.front().budget, curve.back().budget, left, right, whole ? 1 : 0);
  const Axis up(least, most, bottom, top, most > 0 ? 0 : 1);
  std::string svg;
  for (const double value : up.ticks()) svg += level(up(value), tick_text(value));
  const auto at = [&](const CurvePoint& point, double value) {
    return fmt::format("{:.1f},{:.1f} ", across(point.budget), std::clamp(up(value), top, bottom));
  };
  std::string line;
  std::string bounds;
  std::string band;
  std::string dots;
  for (const CurvePoint& point : curve) {
    const auto& [budget, best, bound] = point;
    line += at(point, best.value);
    bounds += at(point, bound);
    band = at(point, low(point)).append(band).append(at(point, high(point)));
    dots += fmt::format(
        "<circle{} cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\"><title>{}: {}</title></circle>\n",
        best.sampled || bound != best.value ? " class=\"open\"" : "", across(budget),
        up(best.value), value_text(budget), amount_text(best.value, 6));
  }
  svg += fmt::format(
      R"(<polygon class="band" points="{}"/><polyline class="bound" points="{}"/><polyline points="{}"/>)"
      "\n{}",
      band, bounds, line, dots);
  return chart("curve", across, "budget", of, svg);
}

std::string exceedance_svg(const std::vector<double>& before, const std::vector<double>& after,
                           std::string_view of) {
  // Below this chance, too few worlds are left to tell.
  const auto count = static_cast<double>(std::min(before.size(), after.size()));
  const int decades = std::clamp(static_cast<int>(std::log10(count / 5)), 1, 4);
  const auto quantile = [](const std::vector<double>& sorted, double chance) {
    return sorted[static_cast<std::size_t>(chance * static_cast<double>(sorted.size() - 1))];
  };
  const double rarest = std::pow(10.0, -decades);
  const double most = std::max(quantile(before, rarest), quantile(after, rarest));
  const Axis across(std::min(before.back(), after.back()), most, left, right, most > 0 ? 0 : 1);
  std::string svg;
  for (int decade = 0; decade <= decades; ++decade)
    svg += level(std::lerp(top, bottom, 1.0 * decade / decades),
                 percent_text(std::pow(10.0, -decade)));
  for (const std::vector<double>* losses : {&before, &after}) {
    svg += losses == &before ? R"(<polyline class="before" points=")" : R"(<polyline points=")";
    for (int step = 0; step <= 300; ++step) {
      const double along = std::pow(step / 300.0, 2);
      svg += fmt::format("{:.1f},{:.1f} ", across(quantile(*losses, std::pow(rarest, along))),
                         std::lerp(top, bottom, along));
    }
    svg += "\"/>\n";
  }
  return chart("losses", across, of, "chance of at least so much", svg);
}

}  // namespace oddsmith::report
