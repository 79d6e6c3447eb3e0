#include "read/network/columns/words.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "read/table/text.hpp"

namespace oddsmith::network {

bool is_among(std::string_view word, std::string_view words) {
  for (std::size_t at = words.find(word); !word.empty() && at != std::string_view::npos;
       at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return word.find(' ') == std::string_view::npos;
  }
  return false;
}

bool holds_any(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return text.find(word) != std::string_view::npos; });
}

std::string gist(const Column& column) {
  // What follows a bracket is a unit or a legend, as in "active (y/n)".
  std::string key = table::folded(column.name.substr(0, column.name.find_first_of("([", 1)));
  for (const std::string_view owner :
       {"edge", "line", "link", "branch", "pipe", "road", "node", "bus", "pair", "is"}) {
    if (key.size() > owner.size() && key.starts_with(owner)) key.erase(0, owner.size());
  }
  if (key.size() > 4 && key.ends_with("flag")) key.resize(key.size() - 4);
  return key;
}

std::optional<bool> yes_or_no(std::string_view cell) {
  if (cell == "1" || cell == "0") return cell == "1";
  const std::string word = table::lower_case(table::trimmed(cell));
  if (is_among(word, "true t yes y on x \u2713 \u2714 wahr vrai verdadero vero waar ja oui si"))
    return true;
  if (is_among(word, "false f no n off falsch faux falso onwaar nein nee non")) return false;
  const double number = table::any_number(cell).value_or(-1);
  return number == 0 || number == 1 ? std::optional(number == 1) : std::nullopt;
}

bool holds_yes_or_no(const Sheet& sheet, const Column& column) {
  return !first_row(sheet, column,
                    [](std::string_view cell) { return !cell.empty() && !yes_or_no(cell); });
}

bool is_row_index(const Column& column) {
  const std::string key = table::folded(column.name);
  return key.empty() || key.starts_with("unnamed") || is_among(key, "index idx row rownumber");
}

const Column* circuit_column(const Columns& columns) {
  const auto found = std::ranges::find_if(columns.all, [](const Column& column) {
    return !column.ignored && is_among(gist(column), "circuit circuitid circuitno ckt");
  });
  return found == columns.all.end() ? nullptr : &*found;
}

bool same_value(std::string_view cell, std::string_view other) {
  const std::optional<double> value = table::any_number(cell);
  return cell == other || (value && value == table::any_number(other));
}

std::string ignore_flag(const Sheet& sheet, const Column& column) {
  return with_value(FLAG("--ignore"), table::shown(sheet.flag_name(column)));
}

std::string selector_flag(std::string_view flag, const std::string& name, std::string_view cell) {
  return with_value(flag, table::shown(fmt::format("{}={}", name, cell)));
}

}  // namespace oddsmith::network
