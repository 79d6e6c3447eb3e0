#include "numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

double Numbers::bound_near(double value) {
  return value * (1 + std::array{0.0, 0.0, 3e-9, -3e-9, 1e-6, -1e-6, 0.1, -0.1}[random_.below(8)]);
}

double cancelling(std::span<const double> weights) {
  double positive = 0;
  double negative = 0;
  for (const double weight : weights) (weight > 0 ? positive : negative) += std::abs(weight);
  return std::min(positive, negative);
}

}  // namespace oddsmith::differential
