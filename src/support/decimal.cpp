#include "support/decimal.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>

namespace oddsmith {
namespace {

/// significand × 10^exponent.
struct Decimal {
  std::int64_t significand = 0;
  int exponent = 0;
  int digits = 0;
};

Decimal shortest_decimal(double number) {
  std::array<char, 32> text{};
  std::to_chars(text.data(), &text.back(), std::abs(number), std::chars_format::scientific);
  Decimal decimal;
  const char* at = text.data();
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    decimal.significand = 10 * decimal.significand + (*at - '0');
    ++decimal.digits;
  }
  decimal.exponent = static_cast<int>(std::strtol(at + 1, nullptr, 10)) - decimal.digits + 1;
  if (number < 0) decimal.significand = -decimal.significand;
  return decimal;
}

bool is_exact_integer(double number) {
  return std::abs(number) <= 0x1p53 && number == std::round(number);
}

}  // namespace

bool is_decimal(double number, int digits) {
  return is_exact_integer(number) ||
         (std::isfinite(number) && shortest_decimal(number).digits <= digits);
}

double last_place(double number) {
  return is_exact_integer(number) ? 0 : std::pow(10.0, shortest_decimal(number).exponent);
}

long double decimal_sum(std::span<const double> terms) {
  if (std::ranges::all_of(
          terms, [](double term) { return std::abs(term) <= 0x1p32 && is_exact_integer(term); })) {
    long double sum = 0;
    for (const double term : terms) sum += term;
    return sum;
  }
  std::map<int, mpz_class, std::greater<>> by_exponent;
  for (const double term : terms) {
    const Decimal decimal = shortest_decimal(term);
    by_exponent[decimal.exponent] += static_cast<long>(decimal.significand);
  }
  mpz_class sum;
  int exponent = by_exponent.begin()->first;
  for (const auto& [next, part] : by_exponent) {
    for (; exponent > next; --exponent) sum *= 10;
    sum += part;
  }
  return std::strtold((sum.get_str() + "e" + std::to_string(exponent)).c_str(), nullptr);
}

double decimal_doubt(std::span<const double> terms) {
  double size = 0;
  for (const double term : terms) size += is_decimal(term) ? 0 : std::abs(term);
  return 2e-13 * size;
}

long double complement(long double probability) {
  constexpr double places = 1e15;
  if (probability <= 0.5L) return 1 - probability;
  const auto narrow = static_cast<double>(probability);
  const double whole = std::round(narrow * places);
  return whole / places == narrow ? (places - whole) / static_cast<long double>(places)
                                  : 1 - probability;
}

}  // namespace oddsmith
