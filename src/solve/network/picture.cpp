#include "solve/network/picture.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "read/network/finder.hpp"
#include "read/network/numbers.hpp"
#include "support/lists.hpp"

namespace oddsmith {
namespace {

using network::Node;

/// What a browser shows with ease, and what can be laid out in a moment and still be read.
constexpr std::size_t most_placed_nodes = 8000;
constexpr std::size_t most_free_nodes = 800;
constexpr std::size_t most_edges_a_node = 4;
constexpr std::uint32_t hidden = 0xFFFFFFFFU;

/// Empty unless most nodes have coordinates, and not all the same.
std::vector<std::optional<Picture::Point>> places_of(const network::Graph& graph, bool& is_map) {
  const network::Columns& columns = graph.node_columns;
  const network::Column* across = columns.find_any({"longitude", "lon", "long", "lng"});
  const network::Column* up = columns.find_any({"latitude", "lat"});
  is_map = across != nullptr && up != nullptr;
  if (!is_map) std::tie(across, up) = std::pair(columns.find("x"), columns.find("y"));
  if (across == nullptr || up == nullptr) return {};
  const network::Numbers xs(graph, *across, table::Decimal::unknown);
  const network::Numbers ys(graph, *up, table::Decimal::unknown);
  std::vector<std::optional<Picture::Point>> places(graph.size());
  std::optional<Picture::Point> first;
  std::size_t apart = 0;
  for (Node node = 0; node < graph.size(); ++node) {
    const Picture::Point point{xs.at(node).value_or(NAN), ys.at(node).value_or(NAN)};
    if (!(std::abs(point.x) < 1e15 && std::abs(point.y) < 1e15)) continue;
    places[node] = point;
    is_map &= std::abs(point.y) <= 90;
    if (!first) first = point;
    if (point.x != first->x || point.y != first->y) ++apart;
  }
  if (apart == 0 || 2 * (apart + 1) < graph.size()) places.clear();
  return places;
}

/// Grows outwards from the starts, the likeliest to be reached first. Each node but the starts
/// comes with the edge that it was found by.
std::vector<std::pair<Node, std::uint32_t>> surroundings(const network::Graph& graph,
                                                         const std::vector<Node>& starts,
                                                         const std::vector<double>& chances,
                                                         std::size_t most) {
  const Lists<std::uint32_t> edges_at(
      graph.size(), Limits({.bytes = ~std::size_t{0}}), [&](auto put) {
        for (std::uint32_t index = 0; index < graph.edges.size(); ++index) {
          put(graph.edges[index].from, index);
          put(graph.edges[index].to, index);
        }
      });
  std::priority_queue<std::tuple<double, Node, std::uint32_t>> queue;
  std::vector<bool> met(graph.size());
  const auto meet = [&](Node node, double rank, std::uint32_t edge) {
    if (!met[node]) queue.emplace(rank, node, edge);
    met[node] = true;
  };
  for (std::size_t i = 0; i < starts.size(); ++i)
    meet(starts[i], 2 + 1.0 / static_cast<double>(i + 1), hidden);
  if (starts.empty()) meet(0, 2, hidden);
  std::vector<std::pair<Node, std::uint32_t>> found;
  while (!queue.empty() && found.size() < most) {
    const auto [rank, node, via] = queue.top();
    queue.pop();
    found.emplace_back(node, via);
    for (const std::uint32_t index : edges_at[node]) {
      const Node other = graph.edges[index].from + graph.edges[index].to - node;
      meet(other, chances[other] >= 0 ? chances[other] : -1.0 * static_cast<double>(found.size()),
           index);
    }
  }
  return found;
}

/// By node; -1 where it is unknown.
std::vector<double> node_chances(const Network& network, NetworkTask task,
                                 const std::vector<double>& of_events,
                                 const std::vector<double>& of_vertices) {
  const bool pairs = task == NetworkTask::sparsify;
  std::vector<double> by_node = of_vertices;
  if (pairs || of_vertices.empty()) by_node.assign(network.size(), -1);
  if (of_events.empty()) return by_node;
  for (std::uint32_t event = 0; const auto& [sources, end] : network.groups) {
    for (const Vertex source : sources) by_node[source] = pairs ? by_node[source] : 1;
    for (; event < end; ++event) {
      double& own = by_node[network.events[event]];
      own = pairs ? std::max(own, of_events[event]) : of_events[event];
      if (pairs) by_node[sources[0]] = std::max(by_node[sources[0]], of_events[event]);
    }
  }
  return by_node;
}

std::vector<Node> sources_of(const Network& network, NetworkTask task) {
  std::vector<Node> all;
  for (std::uint32_t event = 0; const auto& [sources, end] : network.groups) {
    all.insert(all.end(), sources.begin(), sources.end());
    for (; task == NetworkTask::sparsify && event < end; ++event)
      all.push_back(network.events[event]);
  }
  return all;
}

/// Chosen edges come first, then those that hold the picture together, and then the rest.
void add_edges(const network::Graph& graph, const std::vector<std::uint32_t>& number,
               const std::vector<std::uint32_t>& chosen,
               const std::vector<std::pair<Node, std::uint32_t>>& shown, Picture& picture) {
  const std::size_t most = std::max<std::size_t>(3000, most_edges_a_node * shown.size());
  std::vector<bool> added(graph.edges.size());
  const auto add = [&](std::uint32_t index, bool is_chosen) {
    if (index == hidden || added[index] || picture.edges.size() >= most) return;
    const network::Edge& edge = graph.edges[index];
    if (number[edge.from] == hidden || number[edge.to] == hidden) return;
    added[index] = true;
    picture.edges.push_back({number[edge.from], number[edge.to], edge.two_way, is_chosen});
  };
  for (const std::uint32_t index : chosen) add(index, true);
  for (const auto& [node, via] : shown) add(via, false);
  for (std::uint32_t index = 0; index < graph.edges.size(); ++index) add(index, false);
}

}  // namespace

void draw_network(const network::Graph& graph, const Network& network, NetworkTask task,
                  const std::vector<std::uint32_t>& chosen, const std::vector<double>& of_events,
                  const std::vector<double>& of_vertices, Picture& picture) {
  const bool seeds = chooses_seeds(task);
  const auto places = places_of(graph, picture.is_map);
  const std::vector<double> by_node = node_chances(network, task, of_events, of_vertices);
  const std::vector<Node> sources = sources_of(network, task);
  std::vector<Node> starts = seeds ? chosen : std::vector<Node>();
  for (std::size_t i = 0; i < chosen.size() && !seeds; ++i)
    starts.insert(starts.end(), {graph.edges[chosen[i]].from, graph.edges[chosen[i]].to});
  starts.insert(starts.end(), sources.begin(), sources.end());
  const std::size_t most = places.empty() ? most_free_nodes : most_placed_nodes;
  for (Node node = 0; node < graph.size() && graph.size() <= most; ++node) starts.push_back(node);
  const auto shown = surroundings(graph, starts, by_node, most);

  picture.file = graph.file;
  const network::Column* labels = network::label_column(graph);
  std::vector<std::uint32_t> number(graph.size(), hidden);
  for (const auto& [node, via] : shown) {
    number[node] = static_cast<std::uint32_t>(picture.nodes.size());
    picture.nodes.push_back({std::string(graph.name(node)),
                             std::string(labels != nullptr ? labels->cells[node] : ""),
                             places.empty() ? std::nullopt : places[node],
                             by_node[node] < 0 ? std::nullopt : std::optional(by_node[node]), false,
                             seeds && std::ranges::binary_search(chosen, node)});
  }
  for (const Node source : sources) {
    if (number[source] != hidden) picture.nodes[number[source]].is_source = true;
  }
  add_edges(graph, number, seeds ? std::vector<std::uint32_t>() : chosen, shown, picture);
}

}  // namespace oddsmith
