#include "circuit/obdd.hpp"

#include <algorithm>

namespace oddsmith {

Obdd Obdd::with_roots(std::vector<Root> wanted) const {
  std::vector<bool> reached(nodes.size());
  for (const Root& root : wanted) reached[root.node] = true;
  for (std::size_t node = nodes.size() - 1; node > true_leaf; --node) {
    if (reached[node]) reached[nodes[node].low] = reached[nodes[node].high] = true;
  }
  Obdd part;
  std::vector<Index> renamed(nodes.size());
  renamed[true_leaf] = true_leaf;
  for (const Level& level : levels) {
    Level kept = level;
    kept.begin = static_cast<Index>(part.nodes.size());
    for (Index node = level.begin; node < level.end; ++node) {
      if (!reached[node]) continue;
      renamed[node] = static_cast<Index>(part.nodes.size());
      part.nodes.push_back({renamed[nodes[node].low], renamed[nodes[node].high]});
    }
    kept.end = static_cast<Index>(part.nodes.size());
    if (kept.begin < kept.end) part.levels.push_back(kept);
  }
  for (Root& root : wanted) root.node = renamed[root.node];
  part.roots = std::move(wanted);
  return part;
}

std::vector<std::uint32_t> Obdd::level_numbers() const {
  std::vector<std::uint32_t> numbers(nodes.size(), static_cast<std::uint32_t>(levels.size()));
  for (std::uint32_t level = 0; level < levels.size(); ++level)
    std::fill(numbers.begin() + levels[level].begin, numbers.begin() + levels[level].end, level);
  return numbers;
}

double Obdd::evaluate(std::span<const std::uint8_t> strategy, std::vector<double>& values) const {
  values.resize(nodes.size());
  double* value = values.data();
  value[false_leaf] = 0;
  value[true_leaf] = 1;
  for (const Level level : levels) {
    if (level.decides()) {
      const auto taken = strategy[level.decision] != 0 ? &Node::high : &Node::low;
      for (Index node = level.begin; node < level.end; ++node)
        value[node] = value[nodes[node].*taken];
    } else {
      for (Index node = level.begin; node < level.end; ++node)
        value[node] = level.off * value[nodes[node].low] + level.on * value[nodes[node].high];
    }
  }
  double sum = 0;
  for (const Root& root : roots) sum += root.weight * value[root.node];
  return sum;
}

}  // namespace oddsmith
