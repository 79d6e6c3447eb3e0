#include "compile/factors/residuals.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith {

std::vector<Slot> Residuals::slice(const Table& table, std::size_t axis,
                                   std::uint32_t value) const {
  std::size_t step = 1;
  for (std::size_t i = 0; i < axis; ++i) step *= values(table.axes[i]);
  std::vector<Slot> part;
  for (std::size_t at = value * step; at < table.entries.size();
       at += step * values(table.axes[axis]))
    part.insert(part.end(), &table.entries[at], &table.entries[at] + step);
  return part;
}

void Residuals::describe(Table& table, std::size_t axis) {
  Axis& own = table.axes[axis];
  own = {own.unit, none, false, static_cast<std::uint32_t>(children_.size())};
  children_.resize(children_.size() + values(own), none);
  if (network_.units[own.unit].decision) return;
  std::vector<Probability> sums(table.entries.size() / values(own));
  int possible = 0;
  for (std::uint32_t value = 0; value < values(own); ++value) {
    bool is_possible = false;
    for (std::size_t i = 0; const Slot slot : slice(table, axis, value)) {
      is_possible |= slot != TableInputs::zero;
      sums[i++] += slot == TableInputs::zero ? 0
                   : slot == Circuit::one    ? 1
                                             : compiled_.coins[(slot - 1) / 2].odds[0].on;
    }
    if (is_possible) own.forced = ++possible == 1 ? value : none;
  }
  own.adds_up = std::ranges::all_of(
      sums, [](Probability sum) { return std::abs(sum - 1) <= rounding_of_a_sum; });
}

Residuals::Id Residuals::add(Table table) {
  for (std::size_t axis = table.axes.size(); axis-- > 0;) {
    std::vector<Slot> first = slice(table, axis, 0);
    std::uint32_t value = 1;
    while (value < values(table.axes[axis]) && slice(table, axis, value) == first) ++value;
    if (value < values(table.axes[axis])) continue;
    table.entries = std::move(first);
    table.axes.erase(table.axes.begin() + static_cast<std::ptrdiff_t>(axis));
  }
  std::uint64_t hash = 1;
  for (const Axis& axis : table.axes) hash = mix(hash, axis.unit);
  for (const Slot slot : table.entries) hash = mix(hash, slot);
  const auto fresh = static_cast<Id>(tables_.size());
  const Id id = index_.intern(hash, fresh, [&](Id other) {
    return tables_[other].entries == table.entries &&
           std::ranges::equal(tables_[other].axes, table.axes, {}, &Axis::unit, &Axis::unit);
  });
  if (id != fresh) return id;
  for (std::size_t axis = 0; axis < table.axes.size(); ++axis) describe(table, axis);
  tables_.push_back(std::move(table));
  return id;
}

Residuals::Id Residuals::with(Id id, std::size_t axis, std::uint32_t value) {
  const std::size_t place = tables_[id].axes[axis].children + value;
  if (children_[place] != none) return children_[place];
  Table rest{tables_[id].axes, slice(tables_[id], axis, value)};
  rest.axes.erase(rest.axes.begin() + static_cast<std::ptrdiff_t>(axis));
  const Id child = add(std::move(rest));
  return children_[place] = child;
}

}  // namespace oddsmith
