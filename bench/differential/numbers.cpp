#include "numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace oddsmith::differential {

Numbers::Numbers(Random& random, bool signs)
    : random_(random),
      chances_(static_cast<Style>(random.below(4))),
      weights_(chances_ == Style::near_ties ? chances_ : static_cast<Style>(random.below(5))),
      spread_(std::pow(10.0, -4.0 - random.below(6))),
      tied_chance_(std::array{0.5, 0.3, 0.9, 1e-3, 0.999}[random.below(5)]),
      tied_weight_(std::array{1.0, 1.0, 1e-6, 1e9}[random.below(4)]),
      negative_in_four_(signs ? std::array{0, 0, 0, 1, 2, 4}[random.below(6)] : 0) {}

bool Numbers::is_extreme(Style style) {
  return style == Style::all_extreme || (style == Style::some_extreme && random_.below(4) == 0);
}

double Numbers::chance(double ordinary) {
  if (ordinary == 0 || ordinary == 1) return ordinary;
  if (chances_ == Style::near_ties) return tied_chance_ * (1 + spread_ * random_.uniform());
  if (!is_extreme(chances_)) return ordinary;
  const double tiny = ordinary * std::pow(10.0, -1.0 - random_.below(14));
  return random_.below(2) == 0 ? tiny : 1 - tiny;
}

double Numbers::weight(double ordinary) {
  if (ordinary == 0) return 0;
  double size = std::abs(ordinary);
  if (weights_ == Style::near_ties) size = tied_weight_ * (1 - spread_ * random_.uniform());
  if (weights_ == Style::two_scales)
    size = random_.below(4) == 0 ? 1e9 : 1e-6 * (1 + spread_ * size);
  if (is_extreme(weights_)) size = std::min(1e9, size * std::pow(10.0, random_.below(16) - 6.0));
  return random_.below(4) < negative_in_four_ ? -size : size;
}

double Numbers::bound_near(double value, double shortfall) {
  constexpr std::array shifts{0.0, 0.0, 0.0, 1e-11, 3e-10, 1e-6, 0.1, 1.0};
  const double shift = shifts[random_.below(shifts.size())] * (random_.below(2) == 0 ? 1 : -1);
  const double bound = value + shift * std::min(std::abs(value), shortfall);
  // As people write it, so that it may be a tie, or just 0 or 1.
  return random_.below(2) == 0 ? bound
                               : std::stod(fmt::format("{:.{}g}", bound, 3 + random_.below(11)));
}

}  // namespace oddsmith::differential
