#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "read/network/sheet.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {

/// A condition on an attribute, such as typ=plant|station or load>10.
struct Selector {
  std::string text;
  std::string column;
  std::string relation;             ///< One of = == != < <= > >=.
  std::vector<std::string> wanted;  ///< None stands for an empty cell.

  /// Nothing if the item is no selector.
  [[nodiscard]] static std::optional<Selector> parse(std::string_view item);

  /// Which rows meet the condition. `flag` is what asked for it.
  /// Throws: Error if none does, if a value is one that no row has, or if a cell cannot be
  /// compared.
  [[nodiscard]] std::vector<bool> select(const Sheet& sheet, std::string_view flag,
                                         table::Decimal mark, const Limits& limits) const;
};

/// The cells of a list that are not empty.
[[nodiscard]] std::vector<std::string> items_of(std::string_view list, char separator);

/// A mistake in a flag is at no place in a file.
[[nodiscard]] Error flag_error(const std::string& message);

}  // namespace oddsmith::network
