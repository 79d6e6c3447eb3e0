#include "compile/elimination.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <queue>

namespace oddsmith {
namespace {

/// Above this degree a vertex is ranked by its degree alone, as counting its fill is quadratic.
constexpr std::uint32_t max_counted_degree = 24;

std::uint64_t edge_key(std::uint32_t a, std::uint32_t b) {
  return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
}

}  // namespace

InteractionGraph::InteractionGraph(std::vector<float> weights)
    : weights_(std::move(weights)),
      neighbours_(size()),
      degrees_(size()),
      gone_(size()),
      is_postponed_(size()) {}

bool InteractionGraph::adjacent(std::uint32_t a, std::uint32_t b) const {
  const std::uint64_t key = edge_key(a, b);
  const auto same = [&](std::uint32_t edge) { return edges_[edge] == key; };
  return edge_index_.find(mix(mix(0, a + b), key), same) != HashIndex::absent;
}

void InteractionGraph::connect(std::uint32_t a, std::uint32_t b) {
  if (a == b) return;
  const std::uint64_t key = edge_key(a, b);
  const auto fresh = static_cast<std::uint32_t>(edges_.size());
  const auto same = [&](std::uint32_t edge) { return edges_[edge] == key; };
  if (edge_index_.intern(mix(mix(0, a + b), key), fresh, same) != fresh) return;
  edges_.push_back(key);
  neighbours_[a].push_back(b);
  neighbours_[b].push_back(a);
  ++degrees_[a];
  ++degrees_[b];
}

void InteractionGraph::connect_all(std::span<const std::uint32_t> vertices) {
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) connect(vertices[i], vertices[j]);
  }
}

const std::vector<std::uint32_t>& InteractionGraph::live_neighbours(std::uint32_t vertex) {
  std::erase_if(neighbours_[vertex], [&](std::uint32_t other) { return gone_[other]; });
  return neighbours_[vertex];
}

double InteractionGraph::rank(std::uint32_t vertex, Random& random) {
  if (degrees_[vertex] > max_counted_degree) return 1e6 + degrees_[vertex] + random.uniform();
  const std::vector<std::uint32_t>& around = live_neighbours(vertex);
  double fill = 0;
  double weight = 0;
  for (std::size_t i = 0; i < around.size(); ++i) {
    weight += weights_[around[i]];
    for (std::size_t j = 0; j < i; ++j) {
      if (!adjacent(around[i], around[j])) fill += weights_[around[i]] * weights_[around[j]];
    }
  }
  return fill * (1 + 0.2 * random.uniform()) + 0.1 * (weight + random.uniform());
}

std::optional<std::uint32_t> EliminationQueue::next() {
  for (; !queue_.empty(); queue_.pop()) {
    const auto [rank, vertex] = queue_.top();
    if (rank != ranks_[vertex]) continue;
    ranks_[vertex] = -1;
    return vertex;
  }
  return std::nullopt;
}

Elimination InteractionGraph::eliminate(Greed greed, Random& random, const Limits& limits,
                                        std::size_t max_width) && {
  EliminationQueue queue(size());
  Ticker ticker(limits, greed == Greed::min_degree ? 100 : 500);
  const auto rerank = [&](std::uint32_t vertex, double handicap = 0) {
    ticker.tick();
    if (is_postponed_[vertex]) handicap += 1e9;
    queue.rank(vertex, handicap + (greed == Greed::min_degree ? degrees_[vertex] + random.uniform()
                                                              : rank(vertex, random)));
  };
  for (std::uint32_t vertex = 0; vertex < size(); ++vertex)
    rerank(vertex, greed == Greed::contiguous ? 1e4 : 0);

  Elimination result;
  std::vector<std::uint32_t> position(size());
  while (const std::optional<std::uint32_t> next = queue.next()) {
    const std::uint32_t vertex = *next;
    position[vertex] = static_cast<std::uint32_t>(result.order.size());
    result.order.push_back(vertex);
    gone_[vertex] = true;
    const std::vector<std::uint32_t>& around = live_neighbours(vertex);
    if (result.width <= max_width) result.width = std::max(result.width, around.size());
    if (result.width > max_width) continue;
    double weight = weights_[vertex];
    for (const std::uint32_t other : around) {
      weight += weights_[other];
      --degrees_[other];
    }
    result.table_entries += std::exp2(weight);
    connect_all(around);
    for (const std::uint32_t other : around) rerank(other);
  }
  assert(result.order.size() == size());
  if (result.width > max_width) result.table_entries = std::numeric_limits<double>::infinity();

  result.parent.assign(size(), Elimination::no_parent);
  for (std::uint32_t vertex = 0; vertex < size(); ++vertex) {
    const auto next = std::ranges::min_element(
        neighbours_[vertex], {}, [&](std::uint32_t other) { return position[other]; });
    if (next != neighbours_[vertex].end()) result.parent[vertex] = *next;
  }
  return result;
}

}  // namespace oddsmith
