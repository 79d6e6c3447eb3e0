#include "read/network/columns/columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "read/network/formats/edge_table.hpp"
#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

std::string_view without_owner(std::string_view name, std::string_view owner) {
  const bool owned = name.starts_with(owner) && name.substr(owner.size()).starts_with(':');
  return owned ? name.substr(owner.size() + 1) : name;
}

}  // namespace

ColumnRules::ColumnRules(table::Decimal decimal, std::vector<std::string> ignored,
                         const std::vector<std::string>& without)
    : mark_(decimal), ignored_(std::move(ignored)) {
  for (std::string& name : ignored_) name = composed(name);
  for (const std::string& item : without) {
    std::optional<Selector> selector = Selector::parse(item);
    if (!selector) {
      throw usage_error(FLAG("--without") " takes a condition such as status=planned, not " +
                        table::shown(item));
    }
    without_.push_back(std::move(*selector));
  }
}

void ColumnRules::mark_ignored(Columns& columns, std::string_view owner) const {
  for (const std::string& given : ignored_) {
    const std::string_view name = without_owner(given, owner);
    const Column* found = columns.find(name);
    for (Column& column : columns.all) {
      // A name with a position, as in pop#2, is meant for one column.
      column.ignored |=
          found != nullptr &&
          (&column == found || (column.name == found->name && name.find('#') == name.npos));
    }
  }
}

std::vector<bool> ColumnRules::unwanted(const Sheet& sheet, std::string_view owner,
                                        const Limits& limits) const {
  std::vector<bool> gone(sheet.size());
  for (Selector selector : without_) {
    selector.column = without_owner(selector.column, owner);
    if (sheet.columns().find(selector.column) == nullptr) continue;
    const std::vector<bool> selected = selector.select(sheet, FLAG("--without"), mark_, limits);
    for (std::size_t row = 0; row < gone.size(); ++row) gone[row] = gone[row] || selected[row];
  }
  return gone;
}

void ColumnRules::require_known(const ColumnUse& all) const {
  Header names = all.used;
  names.insert(names.end(), all.unused.begin(), all.unused.end());
  const auto require = [&](const char* flag, std::string_view given, const Header& among) {
    std::string_view name = given;
    for (const char* owner : {"nodes", "edges", "rows"}) name = without_owner(name, owner);
    if (position_in(among, name) || position_in(among, name.substr(0, name.rfind('#')))) return;
    throw flag_error(fmt::format("{} names {}, but the columns are {}", flag, table::shown(given),
                                 listed(names)));
  };
  for (const std::string& name : ignored_) require(FLAG("--ignore"), name, names);
  for (const Selector& selector : without_) require(FLAG("--without"), selector.column, all.used);
}

}  // namespace oddsmith::network
