#pragma once

#include "mdd_cp/graph.hpp"

namespace oddsmith::mdd_cp {

/// The part of a table constraint that never changes. An entry is one value of one column.
struct Rows {
  std::size_t arity = 0;
  std::uint32_t count = 0;
  std::vector<int> values;             ///< By entry: column after column, each in rising order.
  std::vector<std::uint32_t> columns;  ///< Where each column's entries begin, and then their end.
  std::vector<std::uint32_t> cells;    ///< The entries, row after row.
  std::vector<std::uint32_t> first;    ///< Where each entry's `holders` begin, and then their end.
  std::vector<std::uint32_t> holders;  ///< Rows.

  [[nodiscard]] std::span<const std::uint32_t> row(std::size_t number) const {
    return {cells.data() + number * arity, arity};
  }
  [[nodiscard]] std::span<const std::uint32_t> with(std::uint32_t entry) const {
    return {holders.data() + first[entry], holders.data() + first[entry + 1]};
  }
};

}  // namespace oddsmith::mdd_cp
