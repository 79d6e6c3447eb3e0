#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solve/network/case.hpp"

namespace oddsmith {

/// What a report shows beyond the result. Of a large network it holds the part around the plan.
struct Picture {
  struct Point {
    double x = 0;
    double y = 0;  ///< Upwards.
  };
  struct Node {
    std::string name;
    std::string label;
    std::optional<Point> place;
    /// The chance of being cut off or, for a cascade, of being reached: with nothing chosen, and
    /// under the plan.
    std::optional<double> before;
    std::optional<double> after;
    bool is_source = false;  ///< Or an end of a pair.
    bool is_chosen = false;
  };
  struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    bool two_way = true;
    bool is_chosen = false;
    bool is_new = false;
  };
  /// Another way to spend the same budget.
  struct Rival {
    std::string name;
    Worth worth;
  };

  /// A chosen item's cells in the user's own table, under the names of their columns.
  using Cells = std::vector<std::pair<std::string, std::string>>;

  /// Set by a caller who wants the rivals, a curve and the state without the plan too, which take a
  /// few seconds.
  bool compares = false;
  std::string file;
  NetworkCase::Stated stated;
  std::vector<Scenario> scenarios;
  double tail = 1;
  double total = 0;  ///< The targets' weight.
  std::size_t sources = 0;
  bool has_pairs = false;
  bool has_thresholds = false;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  bool is_map = false;                 ///< Whether the places are longitudes and latitudes.
  std::vector<Cells> cells;            ///< By pick, for the first ones.
  std::vector<Importance> importance;  ///< Unless the result has it.
  std::vector<Rival> rivals;
  /// What is lost or, for `block`, reached in each of some worlds, the most first.
  std::vector<double> losses_before;
  std::vector<double> losses_after;
};

/// Of being reached. Each list may be empty.
struct ReachChances {
  std::vector<double> targets;  ///< By event.
  std::vector<double> vertices;
  std::vector<double> complements;  ///< By event, where they are exact.
};

/// Fills in all but the rivals and the losses. `chosen` holds items, in order.
void draw_network(const NetworkCase& given, const std::vector<std::uint32_t>& chosen,
                  const ReachChances& before, const ReachChances& after, Picture& picture);

}  // namespace oddsmith
