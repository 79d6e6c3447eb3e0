#include "read/network/formats/notations.hpp"

#include <charconv>
#include <cmath>
#include <numbers>

#include "read/table/text.hpp"

namespace oddsmith::network::matlab {
namespace {

class Calculator {
 public:
  explicit Calculator(std::string_view text) : rest_(text) {}

  std::optional<double> value() && {
    const double result = sum();
    return sound_ && table::trimmed(rest_).empty() ? std::optional(result) : std::nullopt;
  }

 private:
  bool take(std::string_view word) {
    rest_ = table::trimmed(rest_);
    const bool found = sound_ && rest_.starts_with(word);
    if (found) rest_.remove_prefix(word.size());
    return found;
  }

  double sum() {
    double total = product();
    while (true) {
      const bool adds = take("+");
      if (!adds && !take("-")) return total;
      total += adds ? product() : -product();
    }
  }

  double product() {
    double total = power();
    while (true) {
      const bool multiplies = take("*");
      if (!multiplies && !take("/")) return total;
      total = multiplies ? total * power() : total / power();
    }
  }

  double sign() {
    double factor = 1;
    for (bool minus = take("-"); minus || take("+"); minus = take("-")) factor *= minus ? -1 : 1;
    return factor;
  }

  /// As in MATLAB, a power binds before a sign, and from the left.
  double power() {
    const double factor = sign();
    double base = operand();
    while (take("^")) {
      const double exponent_sign = sign();
      base = std::pow(base, exponent_sign * operand());
    }
    return factor * base;
  }

  double operand() {
    if (take("pi")) return std::numbers::pi;
    const bool root = take("sqrt");
    if (take("(")) {
      const double inside = sum();
      sound_ &= take(")");
      return root ? std::sqrt(inside) : inside;
    }
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), number);
    sound_ &= !root && error == std::errc();
    rest_ = {end, rest_.end()};
    return number;
  }

  std::string_view rest_;
  bool sound_ = true;
};

}  // namespace

std::optional<double> arithmetic_value(std::string_view text) {
  constexpr std::size_t longest = 400;  // It bounds the depth of the recursion.
  return text.size() > longest ? std::nullopt : Calculator(text).value();
}

}  // namespace oddsmith::network::matlab
