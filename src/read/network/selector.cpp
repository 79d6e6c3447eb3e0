#include "read/network/selector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "read/network/formats/edge_table.hpp"
#include "read/network/numbers.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

std::string some_values(const Column& column) {
  std::set<std::string> values;
  for (std::size_t i = 0; i < column.cells.size() && values.size() < 8; ++i) {
    if (!column.cells[i].empty()) values.emplace(column.cells[i]);
  }
  return listed({values.begin(), values.end()});
}

/// A cell that is no number would pass for one that fails the comparison. An empty one does fail.
void require_comparable(const Sheet& sheet, const Column& column, const Numbers& numbers,
                        bool orders) {
  for (std::size_t row = 0; row < sheet.size(); ++row) {
    const std::string_view cell = sheet.cell(column, row);
    if (cell.empty() || numbers.at(sheet.index(row)) || !(orders || table::is_number(cell)))
      continue;
    static_cast<void>(sheet.holds_nodes() ? numbers.of(static_cast<Node>(row))
                                          : numbers.of(sheet.graph().edges[row]));
  }
}

bool leaves_several_values(const Sheet& sheet, const Column& column,
                           const std::vector<bool>& selected) {
  std::optional<std::string_view> first;
  for (std::size_t row = 0; row < sheet.size(); ++row) {
    if (selected[sheet.index(row)]) continue;
    if (first && first != sheet.cell(column, row)) return true;
    first = sheet.cell(column, row);
  }
  return false;
}

}  // namespace

std::vector<std::string> items_of(std::string_view list, char separator) {
  std::vector<std::string> items;
  for (table::Splitter splitter(list, separator); !splitter.at_end();) {
    splitter.split();
    for (const std::string_view cell : splitter.cells()) {
      if (!cell.empty()) items.emplace_back(cell);
    }
  }
  return items;
}

Error flag_error(const std::string& message) { return input_error("NetworkError", message, {}); }

std::optional<Selector> Selector::parse(std::string_view item) {
  const std::size_t start = item.find_first_of("=!<>");
  if (start == std::string_view::npos || start == 0) return std::nullopt;
  const std::string_view relation =
      item.substr(start, item.substr(start + 1).starts_with('=') ? 2 : 1);
  if (relation == "!") return std::nullopt;
  return Selector{std::string(item), std::string(table::trimmed(item.substr(0, start))),
                  std::string(relation),
                  items_of(composed(item.substr(start + relation.size())), '|')};
}

std::vector<bool> Selector::select(const Sheet& sheet, std::string_view flag, table::Decimal mark,
                                   const Limits& limits) const {
  const Column* before = sheet.columns().find(column);
  const bool is_open = before != nullptr && (!before->used || !before->selected.empty());
  const std::vector<bool> earlier = is_open ? before->selected : std::vector<bool>();
  const Column& found = sheet.columns().require(column, flag, sheet.owner(), sheet.graph().file);
  const auto refusal = [&](const std::string& cause) {
    return flag_error(fmt::format("{} {}; that attribute has values such as {}",
                                  with_value(flag, table::shown(text)), cause, some_values(found)));
  };
  const Numbers numbers(sheet.graph(), found, mark);
  const bool orders = relation.starts_with('<') || relation.starts_with('>');
  if (orders && wanted.empty()) throw refusal("compares with nothing; add a number");
  std::vector<bool> meets(sheet.holds_nodes() ? sheet.size() : sheet.graph().rows);
  Ticker ticker(limits);
  for (const std::string& value : wanted) {
    const std::optional<double> other = table::parse_number(value, table::Decimal::point);
    if (orders && !other) throw refusal("compares with what is no number");
    if (other) require_comparable(sheet, found, numbers, orders);
    const std::string lower = table::lower_case(value);
    bool occurs = orders;
    for (std::size_t at = 0; at < meets.size(); ++at) {
      ticker.tick();
      const std::optional<double> number = other ? numbers.at(at) : std::nullopt;
      const bool equal = number && number == other;
      if (!orders ? equal || table::lower_case(found.cells[at]) == lower
          : equal ? relation.size() == 2
                  : number && (number < other) == (relation[0] == '<')) {
        meets[at] = occurs = true;
      }
    }
    if (!occurs) {
      throw refusal(wanted.size() == 1 && relation != "!="
                        ? "selects nothing"
                        : fmt::format("names {}, which none of the {} has", table::shown(value),
                                      sheet.owner()));
    }
  }
  for (std::size_t at = 0; wanted.empty() && at < meets.size(); ++at)
    meets[at] = found.cells[at].empty();
  if (relation == "!=") meets.flip();
  if (std::ranges::count(meets, true) == 0) throw refusal("selects nothing");
  std::vector<bool> selected(sheet.size());
  for (std::size_t row = 0; row < selected.size(); ++row) selected[row] = meets[sheet.index(row)];
  for (std::size_t at = 0; at < earlier.size(); ++at) meets[at] = meets[at] || earlier[at];
  if (is_open && leaves_several_values(sheet, found, meets)) found.selected = std::move(meets);
  return selected;
}

}  // namespace oddsmith::network
