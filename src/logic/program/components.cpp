#include "logic/program/components.hpp"

namespace oddsmith::logic {

std::vector<std::uint32_t> strong_components(const Digraph& graph) {
  constexpr std::uint32_t unset = 0xFFFFFFFFU;
  const auto size = static_cast<std::uint32_t>(graph.first.size() - 1);
  std::vector<std::uint32_t> component(size, unset);
  std::vector<std::uint32_t> position(size, unset);  // In `open`.
  std::vector<std::uint32_t> next_arc = graph.first;
  std::vector<std::uint32_t> path;
  std::vector<std::uint32_t> open;   // Visited vertices that have no component yet.
  std::vector<std::uint32_t> roots;  // The positions at which a component may start.
  std::uint32_t count = 0;
  const auto enter = [&](std::uint32_t vertex) {
    position[vertex] = static_cast<std::uint32_t>(open.size());
    roots.push_back(position[vertex]);
    open.push_back(vertex);
    path.push_back(vertex);
  };
  for (std::uint32_t start = 0; start < size; ++start) {
    if (position[start] == unset) enter(start);
    while (!path.empty()) {
      const std::uint32_t vertex = path.back();
      if (next_arc[vertex] < graph.first[vertex + 1]) {
        const std::uint32_t target = graph.targets[next_arc[vertex]++];
        if (position[target] == unset) enter(target);
        while (component[target] == unset && roots.back() > position[target]) roots.pop_back();
        continue;
      }
      path.pop_back();
      if (roots.back() != position[vertex]) continue;
      roots.pop_back();
      for (; open.size() > position[vertex]; open.pop_back()) component[open.back()] = count;
      ++count;
    }
  }
  return component;
}

}  // namespace oddsmith::logic
