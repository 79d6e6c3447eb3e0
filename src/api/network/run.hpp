#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/network.hpp"

namespace oddsmith {

enum class NetworkTask : std::uint8_t { spread, reinforce, sparsify, mine };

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

  /// Set by a caller who scores a plan again, without the flags that led to it, only to draw it.
  bool is_of_earlier_result = false;
  std::string file;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  bool is_map = false;  ///< Whether the places are longitudes and latitudes.
  std::vector<Rival> rivals;
};

/// What the functions of oddsmith/network.hpp do. With a `picture` to fill in, the result has a
/// curve too, for which there is only a few seconds unless the problem asks for one.
[[nodiscard]] NetworkResult run_network(NetworkTask task, const NetworkProblem& problem,
                                        const Options& options, Picture* picture = nullptr);

}  // namespace oddsmith
