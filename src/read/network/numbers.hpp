#pragma once

#include <optional>
#include <string_view>

#include "read/network/graph.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {

/// A column read as numbers, with one decimal mark throughout.
class Numbers {
 public:
  /// `mark` holds where the column's own cells do not settle it.
  Numbers(const Graph& graph, const Column& column, table::Decimal mark);

  [[nodiscard]] std::optional<double> at(std::size_t index) const {
    return table::parse_number(column_.cells[index], mark_);
  }

  /// `item` is a node or an edge. Throws: Error, naming the row, unless it has a number.
  template <class Item>
  [[nodiscard]] double of(const Item& item) const {
    if (const std::optional<double> value = at(index_of(item))) return *value;
    throw complaint(item, fault(index_of(item)));
  }

  /// "The COLUMN of ITEM is CELL, " and `rest`, at the row that holds the cell.
  template <class Item>
  [[nodiscard]] Error complaint(const Item& item, std::string_view rest) const {
    return complaint(index_of(item), graph_.phrase(item), graph_.place(item), rest);
  }

 private:
  static std::size_t index_of(Node node) { return node; }
  static std::size_t index_of(const Edge& edge) { return edge.row; }
  [[nodiscard]] std::string fault(std::size_t index) const;
  [[nodiscard]] Error complaint(std::size_t index, const std::string& item, Location where,
                                std::string_view rest) const;

  const Graph& graph_;
  const Column& column_;
  table::Decimal mark_ = table::Decimal::unknown;
};

/// The edges' column that is named as a probability, or else a weight column that holds nothing but
/// probabilities, some of them neither 0 nor 1.
[[nodiscard]] const Column* evident_probabilities(const Graph& graph, table::Decimal mark);

}  // namespace oddsmith::network
