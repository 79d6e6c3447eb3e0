#include "read/table/text.hpp"

#include <charconv>
#include <cmath>
#include <string>

namespace oddsmith::table {
namespace {

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

std::optional<double> with_mark(std::string_view text, bool comma) {
  const bool percent = text.ends_with('%');
  if (percent) text = trimmed(text.substr(0, text.size() - 1));
  std::string plain = take(text, "-") || take(text, "\u2212") ? "-" : "";
  if (plain.empty()) take(text, "+");
  const std::string_view lead = take_digits(text);
  plain += lead;
  const bool may_group = !lead.empty() && lead.size() <= 3 && lead[0] != '0';
  while (may_group && (take(text, comma ? "." : ",") || take(text, " ") || take(text, "\u00A0") ||
                       take(text, "\u202F"))) {
    const std::string_view group = take_digits(text);
    if (group.size() != 3) return {};
    plain += group;
  }
  if (take(text, comma ? "," : ".")) plain.append(".").append(take_digits(text));
  if (!text.empty() && text[0] != 'e' && text[0] != 'E') return {};
  // Through the exponent, 7% is the very double that 0.07 is.
  if (percent && text.empty()) return plain_number(plain + "e-2");
  return percent ? std::nullopt : plain_number(plain.append(text));
}

}  // namespace

std::optional<double> parse_number(std::string_view cell, Decimal mark) {
  if (mark == Decimal::point) {
    if (const std::optional<double> value = plain_number(cell)) return value;
  }
  cell = trimmed(cell);
  if (mark != Decimal::unknown) return with_mark(cell, mark == Decimal::comma);
  const std::optional<double> by_point = with_mark(cell, false);
  const std::optional<double> by_comma = with_mark(cell, true);
  if (by_point && by_comma && by_point != by_comma) return {};
  return by_point ? by_point : by_comma;
}

std::optional<double> any_number(std::string_view cell) {
  const std::optional<double> value = parse_number(cell, Decimal::point);
  return value ? value : parse_number(cell, Decimal::comma);
}

Decimal evident_mark(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return Decimal::unknown;
  const bool by_point = parse_number(cell, Decimal::point).has_value();
  const bool by_comma = parse_number(cell, Decimal::comma).has_value();
  return by_point == by_comma ? Decimal::unknown : by_point ? Decimal::point : Decimal::comma;
}

}  // namespace oddsmith::table
