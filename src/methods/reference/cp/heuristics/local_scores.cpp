// The scores that come from an edge's neighbourhood. They follow Lindner, Staudt, Hamann,
// Meyerhenke and Wagner, "Structure-preserving sparsification of social networks".
#include <algorithm>
#include <cmath>

#include "methods/reference/cp/heuristics/scores.hpp"

namespace oddsmith::cp {
namespace {

using Neighbours = std::vector<Graph::Neighbour>;

double common(const Neighbours& some, const Neighbours& others) {
  if (some.size() > others.size()) return common(others, some);
  return static_cast<double>(std::ranges::count_if(some, [&](const Graph::Neighbour& each) {
    return std::ranges::binary_search(others, each.vertex, {}, &Graph::Neighbour::vertex);
  }));
}

double degree(const Graph& graph, Vertex vertex) {
  return static_cast<double>(graph.neighbours[vertex].size());
}

/// 1 − log rank / log degree at the end where that is larger: an edge with a score of at least
/// 1 − α is among the best degree^α edges of one of its ends. Equal edges share the better rank.
template <class Strength>
std::vector<double> local_ranks(const Graph& graph, Strength strength) {
  std::vector<double> scores(graph.edges.size());
  for (Neighbours ranked : graph.neighbours) {
    std::ranges::sort(ranked, std::greater<>(), strength);
    double rank = 1;
    for (std::size_t place = 0; place < ranked.size(); ++place) {
      if (place > 0 && strength(ranked[place]) < strength(ranked[place - 1]))
        rank = static_cast<double>(place + 1);
      const double score =
          rank == 1 ? 1 : 1 - std::log(rank) / std::log(static_cast<double>(ranked.size()));
      scores[ranked[place].edge] = std::max(scores[ranked[place].edge], score);
    }
  }
  return scores;
}

/// By edge: its cycles of length 4, relative to those of all the edges at its ends.
std::vector<double> embeddedness(const Graph& graph, const Limits& limits) {
  std::vector<double> cycles;
  for (const auto [first, second] : graph.edges) {
    limits.check();
    double count = 0;
    for (const Graph::Neighbour& next : graph.neighbours[first]) {
      if (next.vertex != second)
        count += common(graph.neighbours[next.vertex], graph.neighbours[second]) - 1;
    }
    cycles.push_back(count);
  }
  const std::vector<double> at = from_edges(graph, cycles).vertices;
  for (std::size_t edge = 0; edge < cycles.size(); ++edge) {
    const auto [first, second] = graph.edges[edge];
    if (cycles[edge] > 0) cycles[edge] /= std::sqrt(at[first] * at[second]);
  }
  return cycles;
}

}  // namespace

Scores from_edges(const Graph& graph, std::vector<double> edges) {
  std::vector<double> vertices(graph.size());
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    vertices[graph.edges[edge].first] += edges[edge];
    vertices[graph.edges[edge].second] += edges[edge];
  }
  return {std::move(vertices), std::move(edges)};
}

Scores triangles(const Graph& graph, const Limits& limits) {
  Ticker ticker(limits);
  std::vector<double> counts;
  for (const auto [first, second] : graph.edges) {
    ticker.tick();
    counts.push_back(common(graph.neighbours[first], graph.neighbours[second]));
  }
  Scores scores = from_edges(graph, std::move(counts));
  for (double& twice : scores.vertices) twice /= 2;
  return scores;
}

Scores local_similarity(const Graph& graph, const Limits& limits) {
  std::vector<double> jaccard = triangles(graph, limits).edges;
  for (std::size_t edge = 0; edge < jaccard.size(); ++edge) {
    const auto [first, second] = graph.edges[edge];
    jaccard[edge] /= degree(graph, first) + degree(graph, second) - jaccard[edge];
  }
  return from_edges(
      graph, local_ranks(graph, [&](const Graph::Neighbour& to) { return jaccard[to.edge]; }));
}

Scores local_degree(const Graph& graph) {
  Scores scores;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
    scores.vertices.push_back(degree(graph, vertex));
  scores.edges =
      local_ranks(graph, [&](const Graph::Neighbour& to) { return degree(graph, to.vertex); });
  return scores;
}

Scores simmelian(const Graph& graph, const Limits& limits) {
  const std::vector<double> strength = embeddedness(graph, limits);
  std::vector<Neighbours> ranked = graph.neighbours;
  for (Neighbours& list : ranked) {
    std::stable_sort(list.begin(), list.end(), [&](const auto& a, const auto& b) {
      return strength[a.edge] > strength[b.edge];
    });
  }
  std::vector<double> overlaps;
  std::vector<std::uint32_t> seen_for(graph.size(), Graph::no_edge);
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    limits.check();
    std::array lists{ranked[graph.edges[edge].first], ranked[graph.edges[edge].second]};
    for (Neighbours& list : lists)
      std::erase_if(list, [&](const Graph::Neighbour& to) { return to.edge == edge; });
    double shared = 0;
    double distinct = 0;
    double best = 0;
    for (std::size_t place = 0; place < std::max(lists[0].size(), lists[1].size()); ++place) {
      for (const Neighbours& list : lists) {
        if (place >= list.size()) continue;
        ++(seen_for[list[place].vertex] == edge ? shared : distinct);
        seen_for[list[place].vertex] = edge;
      }
      best = std::max(best, shared / distinct);
    }
    overlaps.push_back(best);
  }
  return from_edges(graph, std::move(overlaps));
}

}  // namespace oddsmith::cp
