#include "read/logic/program/components.hpp"

#include "support/strong_components.hpp"

namespace oddsmith::logic {

std::vector<std::uint32_t> strong_components(const Digraph& graph) {
  const auto size = static_cast<std::uint32_t>(graph.first.size() - 1);
  StrongComponents components(size, [&graph](std::uint32_t vertex) {
    return [&graph, arc = graph.first[vertex], end = graph.first[vertex + 1]]() mutable {
      return arc < end ? std::optional(graph.targets[arc++]) : std::nullopt;
    };
  });
  std::vector<std::uint32_t> numbers(size);
  std::uint32_t count = 0;
  for (std::uint32_t root = 0; root < size; ++root) {
    components.explore(root, [&](std::span<const std::uint32_t> members, bool /*cyclic*/) {
      for (const std::uint32_t member : members) numbers[member] = count;
      ++count;
    });
  }
  return numbers;
}

}  // namespace oddsmith::logic
