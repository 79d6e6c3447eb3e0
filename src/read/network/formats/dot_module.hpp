#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// What oddsmith-dot.so offers. It alone links Graphviz's cgraph.
namespace oddsmith::network::dot {

/// The attributes that are not empty, by their positions among the names.
using Values = std::vector<std::pair<std::uint32_t, std::string>>;

struct Parsed {
  struct Node {
    std::string name;
    int line;
    Values values;
  };
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    int line;
    Values values;
  };

  bool directed = false;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<std::string> node_attributes;
  std::vector<std::string> edge_attributes;
  std::string fault;  ///< If not empty, the cause and the remedy, and nothing else counts.
  int fault_line = 1;
};

/// `poll` may throw, which ends the reading. Concurrent calls take turns.
using Parse = void(std::string_view text, const std::function<void()>& poll, Parsed& parsed);

}  // namespace oddsmith::network::dot
