// The heuristics that choose which nodes a relaxation merges.
#include <numeric>

#include "mdd/construct/unfold.hpp"
#include "support/random.hpp"

namespace oddsmith::mdd {
namespace {

using Groups = std::vector<std::uint32_t>;

bool comes_before(const Candidate& a, const Candidate& b) {
  if (!std::ranges::equal(a.arcs, b.arcs, {}, &Arc::value, &Arc::value)) {
    return std::ranges::lexicographical_compare(a.arcs, b.arcs, {}, &Arc::value, &Arc::value);
  }
  return std::ranges::lexicographical_compare(a.state, b.state);
}

Groups cut_runs(std::span<const Candidate> nodes, std::size_t width) {
  std::vector<Node> order(nodes.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, [&](Node a, Node b) { return comes_before(nodes[a], nodes[b]); });
  Groups groups(nodes.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    groups[order[rank]] = rank * width / order.size();
  }
  return groups;
}

/// A node's state and its arcs' values, as one sorted set.
using Features = std::vector<std::pair<bool, std::int64_t>>;

std::size_t differences(const Features& a, const Features& b) {
  std::size_t shared = 0;
  for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const auto least = std::min(a[i], b[j]);
    shared += a[i] == b[j] ? 1 : 0;
    i += a[i] == least ? 1 : 0;
    j += b[j] == least ? 1 : 0;
  }
  return a.size() + b.size() - 2 * shared;
}

Groups join_closest(std::span<const Candidate> nodes, std::size_t width, const Limits& limits) {
  std::vector<Features> kept;
  Groups groups;
  for (const Candidate& node : nodes) {
    limits.check();
    Features own;
    for (const std::int64_t number : node.state) own.emplace_back(false, number);
    for (const Arc arc : node.arcs) own.emplace_back(true, arc.value);
    sort_distinct(own);
    if (kept.size() < width) {
      groups.push_back(kept.size());
      kept.push_back(std::move(own));
      continue;
    }
    std::pair<std::size_t, Node> best = {SIZE_MAX, 0};
    for (Node id = 0; id < width; ++id) best = std::min(best, {differences(own, kept[id]), id});
    groups.push_back(best.second);
    // The group grows, and so draws fewer of the later nodes.
    kept[best.second].insert(kept[best.second].end(), own.begin(), own.end());
    sort_distinct(kept[best.second]);
  }
  return groups;
}

}  // namespace

Groups choose_groups(std::size_t position, std::span<const Candidate> nodes,
                     const Relaxation& relaxation, const Limits& limits) {
  const std::size_t width = relaxation.width;
  if (relaxation.group) {
    Groups groups = relaxation.group(position, nodes);
    if (groups.size() != nodes.size() || std::ranges::max(groups) >= width) {
      throw usage_error("the grouping function must give each node a group below the width");
    }
    return groups;
  }
  if (relaxation.grouping == Grouping::neighbours) return cut_runs(nodes, width);
  if (relaxation.grouping == Grouping::closest) return join_closest(nodes, width, limits);
  Random random(mix(relaxation.seed, position));
  Groups groups(nodes.size());
  std::iota(groups.begin(), groups.end(), 0U);
  for (std::uint32_t& group : std::span(groups).subspan(width)) {
    group = relaxation.grouping == Grouping::random ? random.below(width) : width - 1;
  }
  return groups;
}

}  // namespace oddsmith::mdd
