#include "mdd_cp/graph.hpp"

#include "mdd/core/layer.hpp"

namespace oddsmith::gecode {

Table::Table(std::size_t arity, std::span<const int> cells) {
  if (arity == 0 || cells.size() % arity != 0)
    throw usage_error("a table needs at least one column, and rows of equal length");
  mdd::require_layer_size(cells.size());
  const auto rows = std::make_shared<mdd_cp::Rows>();
  rows->arity = arity;
  rows->count = cells.size() / arity;
  rows->cells.resize(cells.size());
  std::vector<std::pair<int, std::uint32_t>> sorted(rows->count);
  for (std::size_t column = 0; column < arity; ++column) {
    rows->columns.push_back(rows->values.size());
    for (std::uint32_t row = 0; row < rows->count; ++row)
      sorted[row] = {cells[row * arity + column], row};
    std::ranges::sort(sorted);
    for (const auto& [value, row] : sorted) {
      if (rows->values.size() == rows->columns.back() || rows->values.back() != value) {
        mdd_cp::require_value(value);
        rows->values.push_back(value);
        rows->first.push_back(rows->holders.size());
      }
      rows->cells[row * arity + column] = rows->values.size() - 1;
      rows->holders.push_back(row);
    }
  }
  rows->columns.push_back(rows->values.size());
  rows->first.push_back(rows->holders.size());
  rows_ = rows;
}

}  // namespace oddsmith::gecode
