#pragma once

#include <string>
#include <vector>

#include "read/network/selector.hpp"

namespace oddsmith::network {

/// What the flags say of columns, in whichever table they are. A name that starts with `nodes:` or
/// `edges:` is meant for those alone, and one with `rows:` for plans, lists and pairs.
class ColumnRules {
 public:
  ColumnRules() = default;
  /// Throws: a usage Error if `without` holds what is no selector.
  ColumnRules(table::Decimal decimal, std::vector<std::string> ignored,
              const std::vector<std::string>& without);

  [[nodiscard]] table::Decimal mark() const { return mark_; }

  /// Marks the columns that --ignore names.
  void mark_ignored(Columns& columns, std::string_view owner) const;
  /// By row, whether --without selects it by one of the sheet's columns.
  [[nodiscard]] std::vector<bool> unwanted(const Sheet& sheet, std::string_view owner,
                                           const Limits& limits) const;
  /// Throws: Error if either flag names a column that no table has.
  void require_known(const ColumnUse& all) const;

 private:
  table::Decimal mark_ = table::Decimal::unknown;
  std::vector<std::string> ignored_;
  std::vector<Selector> without_;
};

}  // namespace oddsmith::network
