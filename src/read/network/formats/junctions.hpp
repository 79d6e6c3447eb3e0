#pragma once

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "read/network/graph.hpp"

namespace oddsmith::network {

/// For a node that nothing else names.
[[nodiscard]] inline std::string name_of_place(Point place) {
  return fmt::format("{}_{}", place[0], place[1]);
}

/// Finds the node at a place, give or take a tolerance along each axis.
class Junctions {
 public:
  explicit Junctions(double tolerance) : tolerance_(tolerance) {}

  void add(Point place, Node node) { cells_.try_emplace(cell_of(place), place, node); }

  [[nodiscard]] std::optional<Node> find(Point place) const {
    const auto [x, y] = cell_of(place);
    for (const double column : {x, x - 1, x + 1}) {
      const auto end = cells_.upper_bound({column, y + 1});
      for (auto cell = cells_.lower_bound({column, y - 1}); cell != end; ++cell) {
        if (coincide(place, cell->second.first)) return cell->second.second;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool coincide(Point one, Point other) const {
    return std::abs(one[0] - other[0]) <= tolerance_ && std::abs(one[1] - other[1]) <= tolerance_;
  }

 private:
  [[nodiscard]] Point cell_of(Point place) const {
    return {std::floor(place[0] / tolerance_), std::floor(place[1] / tolerance_)};
  }

  double tolerance_;
  std::map<Point, std::pair<Point, Node>> cells_;
};

}  // namespace oddsmith::network
