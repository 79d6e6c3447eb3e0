#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/problem/pose.hpp"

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
    std::optional<double> chance;  ///< Of being reached.
    bool is_source = false;        ///< Or an end of a pair.
    bool is_chosen = false;
  };
  struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    bool two_way = true;
    bool is_chosen = false;
  };
  /// Another way to spend the same budget.
  struct Rival {
    std::string name;
    Worth worth;
  };

  /// Set by a caller who wants the rivals and a curve too, which take a few seconds.
  bool compares = false;
  std::string file;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  bool is_map = false;  ///< Whether the places are longitudes and latitudes.
  std::vector<Rival> rivals;
};

/// Fills in all but the rivals. `chosen` holds items. The chances, of the network's events and of
/// its vertices, may be empty.
void draw_network(const network::Graph& graph, const Network& network, NetworkTask task,
                  const std::vector<std::uint32_t>& chosen, const std::vector<double>& of_events,
                  const std::vector<double>& of_vertices, Picture& picture);

}  // namespace oddsmith
