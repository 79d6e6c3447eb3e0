#pragma once

#include <deque>

#include "compile/factors/inputs.hpp"

namespace oddsmith {

/// Tables with some of their units set. Equal ones have one number, whatever led to them.
class Residuals {
 public:
  using Id = std::uint32_t;
  static constexpr std::uint32_t none = 0xFFFFFFFFU;

  struct Axis {
    std::uint32_t unit;
    std::uint32_t forced = none;  ///< The one value that the zeros leave.
    bool adds_up = false;         ///< Whether each line along it is a distribution.
    std::uint32_t children = 0;   ///< Where the tables for its values are listed.
  };
  /// It has only the units that make a difference to it.
  struct Table {
    std::vector<Axis> axes;
    std::vector<Slot> entries;
  };

  Residuals(const BeliefNetwork& network, const Compiled& compiled)
      : network_(network), compiled_(compiled) {}

  [[nodiscard]] const Table& operator[](Id id) const { return tables_[id]; }
  [[nodiscard]] Id add(Table table);
  [[nodiscard]] Id with(Id id, std::size_t axis, std::uint32_t value);

 private:
  [[nodiscard]] std::uint32_t values(const Axis& axis) const {
    return network_.units[axis.unit].values;
  }
  [[nodiscard]] std::vector<Slot> slice(const Table& table, std::size_t axis,
                                        std::uint32_t value) const;
  void describe(Table& table, std::size_t axis);

  const BeliefNetwork& network_;
  const Compiled& compiled_;
  std::deque<Table> tables_;
  HashIndex index_;
  std::vector<Id> children_;
};

}  // namespace oddsmith
