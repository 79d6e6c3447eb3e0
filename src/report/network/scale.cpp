#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/network/figures.hpp"

namespace oddsmith::report {
namespace {

/// From this ratio of the chances on, the scale is logarithmic. It spans at most the second.
constexpr double wide_ratio = 8;
constexpr double widest_ratio = 1e4;

/// From pale yellow through orange to dark purple, ever darker, so that it prints in grey too.
std::string shade(double along) {
  constexpr std::array<std::array<double, 3>, 5> stops{
      {{255, 250, 214}, {253, 200, 104}, {240, 118, 62}, {180, 44, 88}, {66, 14, 88}}};
  const double place = 4 * std::clamp(along, 0.0, 1.0);
  const auto stop = std::min<std::size_t>(3, static_cast<std::size_t>(place));
  std::string colour = "#";
  for (std::size_t i = 0; i < 3; ++i) {
    colour += fmt::format("{:02x}", std::lround(std::lerp(stops[stop][i], stops[stop + 1][i],
                                                          place - static_cast<double>(stop))));
  }
  return colour;
}

}  // namespace

std::string amount_text(double amount, int digits) {
  const double size = std::abs(amount);
  if (size == 0 || size < 1e-4 || size >= 1e15) return fmt::format("{:.{}g}", amount, digits);
  const int decimals = std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(size))));
  std::string text = fmt::format("{:.{}f}", size, decimals);
  while (decimals > 0 && text.back() == '0') text.pop_back();
  if (text.back() == '.') text.pop_back();
  for (auto at = static_cast<std::ptrdiff_t>(std::min(text.find('.'), text.size())) - 3; at > 0;
       at -= 3)
    text.insert(at, ",");
  return amount < 0 ? "-" + text : text;
}

std::string percent_text(double chance) {
  // So many digits that a near certainty does not pass for one.
  const int digits = chance > 0.9 && chance < 1
                         ? std::min(15, 2 - static_cast<int>(std::floor(std::log10(1 - chance))))
                         : 3;
  return amount_text(100 * chance, digits) + "%";
}

RiskScale::RiskScale(const Picture& picture) {
  std::vector<double> chances;
  for (const Picture::Node& node : picture.nodes) {
    for (const std::optional<double>& chance : {node.before, node.after}) {
      // A seed's certainty, or that of a part that is cut off anyway, would flatten the rest.
      if (chance && *chance > 0 && *chance < 1) chances.push_back(*chance);
    }
  }
  if (chances.empty()) chances = {0, 1};
  std::ranges::sort(chances);
  most_ = chances.back();
  least_ = std::max(chances[chances.size() / 20], chances.front() > 0 ? most_ / widest_ratio : 0);
  is_logarithmic_ = least_ > 0 && most_ >= wide_ratio * least_;
  if (least_ > 0.999 * most_) least_ = 0;
}

std::string RiskScale::colour(double chance) const {
  if (chance <= least_) return shade(0);
  return shade(is_logarithmic_ ? std::log(chance / least_) / std::log(most_ / least_)
                               : (chance - least_) / (most_ - least_));
}

std::string RiskScale::legend() const {
  std::string html;
  for (int step = 0; step <= 4; ++step) {
    const double along = step / 4.0;
    const double chance = is_logarithmic_ ? least_ * std::pow(most_ / least_, along)
                                          : std::lerp(least_, most_, along);
    html += fmt::format(
        R"(<span class="key"><span class="swatch" style="background: {}"></span>{}{}%</span> )",
        shade(along), step == 0 && least_ > 0 ? "up to " : "", amount_text(100 * chance, 2));
  }
  return html;
}

}  // namespace oddsmith::report
