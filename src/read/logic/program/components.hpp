#pragma once

#include <cstdint>
#include <vector>

namespace oddsmith::logic {

/// A directed graph: the successors of vertex v are `targets[first[v]]` up to `first[v + 1]`.
struct Digraph {
  std::vector<std::uint32_t> first{0};
  std::vector<std::uint32_t> targets;

  /// Makes a vertex of the targets added since the last one.
  void end_vertex() { first.push_back(static_cast<std::uint32_t>(targets.size())); }
};

/// Numbers the strongly connected components, so that no arc leads to a higher number.
/// Cost: linear, with no recursion.
[[nodiscard]] std::vector<std::uint32_t> strong_components(const Digraph& graph);

}  // namespace oddsmith::logic
