// The scores that come from walking through the graph.
#include <numeric>

#include "methods/reference/cp/heuristics/scores.hpp"

namespace oddsmith::cp {
namespace {

/// Breadth-first searches that reuse their memory.
class Walker {
 public:
  Walker(const Graph& graph, const Limits& limits)
      : graph_(graph), ticker_(limits), depth_(graph.size(), unseen) {}

  /// The vertices within `steps` of `start`, nearest first. `crosses` is asked before each step to
  /// a new vertex.
  template <class Crosses>
  const std::vector<Vertex>& walk(Vertex start, std::size_t steps, Crosses crosses) {
    for (const Vertex vertex : order_) depth_[vertex] = unseen;
    order_ = {start};
    depth_[start] = 0;
    for (std::size_t next = 0; next < order_.size() && depth_[order_[next]] < steps; ++next) {
      ticker_.tick();
      const Vertex vertex = order_[next];
      for (const Graph::Neighbour& neighbour : graph_.neighbours[vertex]) {
        if (depth_[neighbour.vertex] != unseen || !crosses(neighbour)) continue;
        depth_[neighbour.vertex] = depth_[vertex] + 1;
        order_.push_back(neighbour.vertex);
      }
    }
    return order_;
  }

  /// Whether the latest walk reached `later` one step after `earlier`.
  [[nodiscard]] bool precedes(Vertex earlier, Vertex later) const {
    return depth_[earlier] + 1 == depth_[later];
  }

 private:
  static constexpr std::uint32_t unseen = 0xFFFFFFFEU;

  const Graph& graph_;
  Ticker ticker_;
  std::vector<std::uint32_t> depth_;
  std::vector<Vertex> order_;
};

bool any_edge(const Graph::Neighbour& /*neighbour*/) { return true; }

}  // namespace

Scores influence(const Graph& graph, const BranchSettings& settings, Random& random,
                 const Limits& limits) {
  Walker walker(graph, limits);
  const auto passes = [&](const Graph::Neighbour& to) { return random.uniform() < to.influence; };
  Scores scores;
  std::vector<double> near;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    near.push_back(static_cast<double>(walker.walk(vertex, settings.time_steps, any_edge).size()));
    std::size_t reached = 0;
    for (std::size_t cascade = 0; cascade < settings.cascades; ++cascade)
      reached += walker.walk(vertex, settings.time_steps, passes).size();
    scores.vertices.push_back(static_cast<double>(reached) /
                              static_cast<double>(settings.cascades));
  }
  for (const auto [first, second] : graph.edges) scores.edges.push_back(near[first] + near[second]);
  return scores;
}

// Brandes, "A faster algorithm for betweenness centrality".
Scores betweenness(const Graph& graph, std::size_t samples, Random& random, const Limits& limits) {
  Walker walker(graph, limits);
  Scores scores{std::vector<double>(graph.size()), std::vector<double>(graph.edges.size())};
  std::vector<Vertex> starts(graph.size());
  std::iota(starts.begin(), starts.end(), 0);
  std::vector<long double> paths(graph.size());
  std::vector<double> beyond(graph.size());
  for (std::size_t sample = 0; sample < std::min(samples, starts.size()); ++sample) {
    std::swap(starts[sample], starts[sample + random.below(starts.size() - sample)]);
    const std::vector<Vertex>& order = walker.walk(starts[sample], graph.size(), any_edge);
    for (const Vertex vertex : order) {
      beyond[vertex] = 0;
      paths[vertex] = vertex == order[0] ? 1 : 0;
      for (const Graph::Neighbour& from : graph.neighbours[vertex])
        paths[vertex] += walker.precedes(from.vertex, vertex) ? paths[from.vertex] : 0;
    }
    for (std::size_t place = order.size() - 1; place > 0; --place) {
      const Vertex vertex = order[place];
      scores.vertices[vertex] += beyond[vertex];
      for (const Graph::Neighbour& from : graph.neighbours[vertex]) {
        if (!walker.precedes(from.vertex, vertex)) continue;
        const auto share =
            static_cast<double>(paths[from.vertex] / paths[vertex]) * (1 + beyond[vertex]);
        scores.edges[from.edge] += share;
        beyond[from.vertex] += share;
      }
    }
  }
  return scores;
}

Scores forest_fire(const Graph& graph, const BranchSettings& settings, Random& random,
                   const Limits& limits) {
  Walker walker(graph, limits);
  std::vector<double> burnt(graph.edges.size());
  double left = settings.edges_burnt * static_cast<double>(graph.edges.size());
  const auto spreads = [&](const Graph::Neighbour& to) {
    if (random.uniform() >= settings.fire_probability) return false;
    ++burnt[to.edge];
    --left;
    return true;
  };
  while (left > 0 && settings.fire_probability > 0)
    walker.walk(random.below(graph.size()), graph.size(), spreads);
  return from_edges(graph, std::move(burnt));
}

}  // namespace oddsmith::cp
