#include "read/network/ids.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cmath>
#include <unordered_map>

#include "read/network/finder.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

/// A number as `printf` writes one with %e.
struct Printed {
  std::string digits;       // Without the point.
  std::ptrdiff_t exponent;  // Of the last of them.
};

std::optional<Printed> printed_number(std::string_view name) {
  const std::size_t letter = std::min(name.find_first_of("eE"), name.size());
  const std::string_view mantissa = name.substr(0, letter);
  const std::size_t point = std::min(mantissa.find('.'), mantissa.size());
  if (point == 0 || point == name.size() || point + 1 == mantissa.size()) return std::nullopt;
  const std::string_view decimals = mantissa.substr(std::min(point + 1, mantissa.size()));
  Printed number{std::string(mantissa.substr(0, point)).append(decimals), -std::ssize(decimals)};
  if (number.digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  // Codes such as 2E1 have no sign.
  const std::string_view power = name.substr(letter);
  if (power.size() != 4 || power[1] != '+' || point != 1) return std::nullopt;
  const std::optional<std::uint64_t> exponent = whole_number(power.substr(2));
  if (!exponent) return std::nullopt;
  number.exponent += static_cast<std::ptrdiff_t>(*exponent);
  return number;
}

/// With single plain blanks between words and nothing that cannot be seen. A word is in lower case,
/// but not a code such as `a` or `A1`, for which case is the usual way to have more of them.
std::string look_of(std::string_view name) {
  std::string look;
  std::size_t letters = 0;
  while (!name.empty()) {
    const std::string_view three = name.substr(0, 3);
    if (three == "\uFEFF" || three == "\u200B") {
      name.remove_prefix(3);
    } else if (name.starts_with("\u00A0") || name[0] == ' ' || name[0] == '\t') {
      if (!look.empty() && !look.ends_with(' ')) look += ' ';
      name.remove_prefix(name.starts_with("\u00A0") ? 2 : 1);
    } else {
      letters += std::isalpha(static_cast<unsigned char>(name[0])) != 0 ? 1 : 0;
      look += name[0];
      name.remove_prefix(1);
    }
  }
  if (look.ends_with(' ')) look.pop_back();
  return letters > 2 ? table::lower_case(look) : look;
}

}  // namespace

std::string_view plain_id(std::string_view name, std::string& room) {
  if (name.size() < 5 || name[name.size() - 3] != '+') return without_zero_decimals(name);
  std::optional<Printed> number = printed_number(name);
  if (!number || is_rounded_id(name)) return name;
  for (; number->exponent < 0; ++number->exponent) {
    if (number->digits.back() != '0') return name;
    number->digits.pop_back();
  }
  room = number->digits.append(number->exponent, '0');
  return whole_number(room) ? room : name;
}

bool is_rounded_id(std::string_view name) {
  constexpr std::ptrdiff_t fewest_digits = 12;  // Excel shows shorter numbers in full.
  const std::optional<Printed> number =
      name.find("E+") != std::string_view::npos ? printed_number(name) : std::nullopt;
  return number && number->exponent > 0 &&
         std::ssize(number->digits) + number->exponent >= fewest_digits;
}

void doubt_names_that_look_alike(const Graph& graph, const Limits& limits) {
  std::unordered_map<std::string, Node> by_look;
  Ticker ticker(limits);
  for (Node node = 0; node < graph.size(); ++node) {
    ticker.tick();
    const std::string_view name = graph.name(node);
    if (whole_number(name)) continue;
    const std::string look = look_of(name);
    if (look == name) continue;
    const Node other = graph.find(look).value_or(by_look.emplace(look, node).first->second);
    if (other == node) continue;
    throw graph.error(
        graph.place(node).line,
        fmt::format("{} and {} (line {}) differ only in letter case or in blanks; write them alike "
                    "if they are one node, or pass " FLAG("--names id") " if they are two",
                    graph.phrase(node), graph.phrase(other), graph.place(other).line));
  }
}

void doubt_names_of_one_number(const Graph& graph, const Limits& limits) {
  Ticker ticker(limits);
  for (Node node = 0; node < graph.size(); ++node) {
    ticker.tick();
    const std::string_view name = graph.name(node);
    if (name[0] < '0' || name[0] > '9' || (name[0] != '0' && whole_number(name))) continue;
    if (is_rounded_id(name)) {
      throw graph.error(
          graph.place(node).line,
          fmt::format("{} looks like a long id that a spreadsheet has rounded; save the column as "
                      "text, or pass " FLAG("--names id") " to take ids as they are written",
                      table::shown(name)));
    }
    for (const table::Decimal mark : {table::Decimal::point, table::Decimal::comma}) {
      const std::optional<double> value = table::parse_number(name, mark);
      if (!value || *value > 1e15 || *value != static_cast<double>(std::llround(*value))) continue;
      const Node other = graph.find(std::to_string(std::llround(*value))).value_or(node);
      if (other == node) continue;
      throw graph.error(
          graph.place(node).line,
          fmt::format("{} and {} (line {}) are one number written in two ways; write them alike if "
                      "they are one node, or pass " FLAG("--names id") " if they are two",
                      graph.phrase(node), graph.phrase(other), graph.place(other).line));
    }
  }
}

void doubt_missing_names(const Graph& graph, const Limits& limits) {
  Ticker ticker(limits);
  for (const Edge& edge : graph.edges) {
    ticker.tick();
    for (const Node node : {edge.from, edge.to}) {
      if (!table::marks_missing_value(graph.name(node))) continue;
      throw graph.error(
          edge.line, fmt::format("this edge ends at {}, which marks a missing value; fill it in or "
                                 "remove the edge, or pass " FLAG("--names id") " if it is a name",
                                 table::shown(graph.name(node))));
    }
  }
}

void note_labels_that_are_other_ids(Graph& graph, const Limits& limits) {
  const Column* labels = label_column(graph);
  Ticker ticker(limits);
  for (Node node = 0; labels != nullptr && node < labels->cells.size(); ++node) {
    ticker.tick();
    if (graph.find(labels->cells[node]).value_or(node) == node) continue;
    return graph.notes.push_back(
        fmt::format("the label of {} is {}, which is the id of another node; results go by the id, "
                    "unless " FLAG("--names label") " is given",
                    graph.phrase(node), table::shown(labels->cells[node])));
  }
}

void name_by_labels(Graph& graph, const Limits& limits) {
  const Column* labels = label_column(graph);
  if (labels == nullptr)
    throw usage_error(
        FLAG("--names label") " needs an attribute `label` or `name`, and the nodes have none");
  graph.node_columns.use(*labels, graph.file);
  Strings names;
  Ticker ticker(limits);
  for (Node node = 0; node < graph.size(); ++node) {
    ticker.tick();
    names.set(node, labels->cells[node].empty() ? graph.name(node) : labels->cells[node]);
  }
  graph.rename(names);
}

}  // namespace oddsmith::network
