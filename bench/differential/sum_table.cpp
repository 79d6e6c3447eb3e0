#include "sum_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

namespace oddsmith::differential {
namespace {

bool has_digits_past(double number, int digits) {
  return number != std::round(number) &&
         std::stod(fmt::format("{:.{}g}", number, digits)) != number;
}

double last_place_of(double number) {
  int places = 0;
  while (places < 40 && std::stod(fmt::format("{:.{}f}", number, places)) != number) ++places;
  return std::pow(10.0, -places);
}

}  // namespace

long double SumTable::written(double number) { return std::stold(fmt::to_string(number)); }

void SumTable::add_event(double weight, std::span<const double> holds,
                         std::span<const double> fails) {
  if (weight == 0) return;
  const long double exact = written(weight);
  (weight > 0 ? most_ : least_) += exact;
  lightest_ = std::min(lightest_, std::abs(weight));
  last_place_ = std::min(last_place_, last_place_of(weight));
  has_rounded_weights_ |= has_digits_past(weight, 15);
  bool uncertain = size() == 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const double rarer = std::min(holds[i], fails[i]);
    uncertain |= rarer > 0;
    entries_[i].value += holds[i] > 0.5 ? exact - exact * fails[i] : exact * holds[i];
    entries_[i].size += std::abs(exact) * holds[i];
    entries_[i].unsettled += std::abs(exact) * rarer;
    entries_[i].rise += std::abs(exact) * (weight > 0 ? holds : fails)[i];
    entries_[i].fall += std::abs(exact) * (weight > 0 ? fails : holds)[i];
  }
  (uncertain ? has_events_ : has_decisions_) = true;
}

void SumTable::add_decision(double weight, std::uint32_t bit) {
  std::vector<double> holds(size());
  std::vector<double> fails(size());
  for (std::uint32_t i = 0; i < size(); ++i) ((i & bit) != 0 ? holds : fails)[i] = 1;
  add_event(weight, holds, fails);
}

void SumTable::add_values(std::span<const double> values, double its_size) {
  is_opaque_ = has_events_ = true;
  least_ = -its_size;
  most_ = its_size;
  for (std::size_t i = 0; i < size(); ++i)
    entries_[i] = {values[i], its_size, its_size, values[i] - least_, most_ - values[i]};
}

double SumTable::value(std::uint32_t strategy) const {
  return static_cast<double>(constant_ + entries_[strategy].value);
}

double SumTable::shortfall(std::uint32_t strategy) const {
  return static_cast<double>(entries_[strategy].fall);
}

long double SumTable::lead(std::uint32_t strategy, std::uint32_t other) const {
  const Entry& a = entries_[strategy];
  const Entry& b = entries_[other];
  if (std::min(b.rise, b.fall) >= b.size) return a.value - b.value;
  return b.fall < b.rise ? b.fall - a.fall : a.rise - b.rise;
}

double SumTable::precision(double value) const {
  const long double positive = most_ + std::max(constant_, 0.0L);
  const long double negative = std::max(-constant_, 0.0L) - least_;
  return 1e-11 * std::abs(value) + 2e-13 * static_cast<double>(std::min(positive, negative));
}

long double SumTable::resolution(std::uint32_t strategy) const {
  const Entry& entry = entries_[strategy];
  const long double size = entry.size + std::min(most_, -least_);
  if (is_opaque_) return 1e-11L * size;
  if (has_decisions_) return (constant_ == 0 ? 1e-12L : 2e-9L) * size;
  return std::min((constant_ == 0 ? 1e-12L : 2e-9L) * size,
                  1e-6L * std::min(entry.rise, entry.fall));
}

bool SumTable::may_hide_terms() const { return lightest_ < 1e-12L * (most_ - least_); }

bool SumTable::keeps(const Entry& entry, double bound, int side, Reading reading) const {
  if (std::isinf(bound)) return true;
  const long double level = written(bound) - constant_;
  const long double size = std::abs(level) + std::abs(constant_) + entry.size;
  // At an end of the range, even the least chance counts.
  const bool at_an_end = last_place_ == 1 && (level == most_ || level == least_);
  const long double excess = !at_an_end       ? entry.value - level
                             : level == most_ ? -entry.fall
                                              : entry.rise;
  const long double noise = at_an_end ? 0 : 1e-18L * size;  // The oracle's own.
  if (reading == Reading::strict) {
    // Where the digits are few, what lies within the noise is a tie.
    const bool few_digits =
        entry.unsettled == 0 && std::min(last_place_, last_place_of(bound)) > 10 * noise;
    return side * excess >= (few_digits ? -noise : noise - 2e-15L * entry.unsettled);
  }
  long double slack = noise + std::min(1e-12L * size, 1e-9L * entry.unsettled);
  if (has_rounded_weights_ || has_digits_past(bound, 15))
    slack += (has_events_ ? 1e-14L : 5e-13L) * size;
  if (has_digits_past(bound, 13)) slack += 1e-14L * size;
  return side * excess >= -slack;
}

bool SumTable::keeps_bounds(std::uint32_t strategy, Reading reading) const {
  return keeps(entries_[strategy], lower, 1, reading) &&
         keeps(entries_[strategy], upper, -1, reading);
}

}  // namespace oddsmith::differential
