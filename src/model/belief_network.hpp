#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/odds.hpp"

namespace oddsmith {

/// Discrete variables, and tables over them whose product is the weight of a world together with
/// the evidence. A Bayesian or Markov network is one, and so is a program without cycles.
struct BeliefNetwork {
  struct Unit {
    std::uint32_t values = 0;
    std::optional<std::uint32_t> decision = {};  ///< Then the values are false and true.
  };
  /// The first unit of the scope varies fastest along the entries.
  struct Table {
    std::vector<std::uint32_t> scope;
    std::vector<Probability> entries;
  };
  /// That a unit takes one of some values, which are in rising order.
  struct Event {
    std::uint32_t unit = 0;
    std::vector<std::uint32_t> values;

    [[nodiscard]] bool holds_in(std::span<const std::uint32_t> world) const {
      return std::ranges::binary_search(values, world[unit]);
    }
  };

  std::vector<Unit> units;
  std::vector<Table> tables;
  std::vector<Event> events;

  /// Adds the event to the evidence.
  void observe(const Event& event) {
    Table& table = tables.emplace_back(Table{{event.unit}, {}});
    table.entries.resize(units[event.unit].values);
    for (const std::uint32_t value : event.values) table.entries[value] = 1;
  }
};

}  // namespace oddsmith
