#include "solve/network/picture.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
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
constexpr std::size_t most_described_picks = 1000;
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

/// By node: the chance that it is not reached, or -1 where that is unknown. An end of several pairs
/// has that of the worst.
std::vector<double> node_risks(const Posed& posed, Node count, const ReachChances& chances) {
  const Targets& targets = posed.targets;
  const bool pairs = !targets.turned.empty();
  std::vector<double> risks(count, -1);
  if (!chances.vertices.empty() && posed.model.network->groups.size() == 1 && !pairs) {
    const std::vector<double> mixed =
        posed.mixed(std::span(chances.vertices).first(posed.model.network->size()));
    for (Node node = 0; node < count; ++node)
      risks[node] = std::max(0.0, 1 - mixed[posed.exits.empty() ? node : posed.exits[node]]);
  }
  std::vector<double> of_events =
      posed.mixed(chances.complements.empty() ? chances.targets : chances.complements);
  for (double& chance : of_events)
    chance = chances.complements.empty() ? std::max(0.0, 1 - chance) : chance;
  for (std::uint32_t event = 0; const auto& [sources, end] : targets.groups) {
    for (; event < end && !of_events.empty(); ++event) {
      double& own = risks[targets.nodes[event]];
      own = pairs ? std::max(own, of_events[event]) : of_events[event];
      if (pairs) risks[sources[0]] = std::max(risks[sources[0]], of_events[event]);
    }
  }
  return risks;
}

std::vector<Node> sources_of(const NetworkCase& given) {
  const Targets& targets = given.posed.targets;
  std::vector<Node> all;
  for (const Network::Group& group : targets.groups)
    all.insert(all.end(), group.sources.begin(), group.sources.end());
  const bool are_few =
      given.task == NetworkTask::reliability && targets.nodes.size() + 1 < given.graph.size();
  if (given.task == NetworkTask::reliability && !are_few) return {};
  if (are_few || !targets.turned.empty())
    all.insert(all.end(), targets.nodes.begin(), targets.nodes.end());
  return all;
}

Picture::Cells cells_of(const NetworkCase& given, std::uint32_t item) {
  const Items& items = given.posed.items;
  const bool is_node = items.is_node(item);
  const std::size_t row =
      is_node ? items.node(item) : items.edge_at(items.edge(item), given.graph).row;
  Picture::Cells cells;
  for (const network::Column& column :
       (is_node ? given.graph.node_columns : given.graph.edge_columns).all) {
    if (!column.name.empty() && !column.is_key && !column.cells[row].empty())
      cells.emplace_back(column.name, column.cells[row]);
  }
  return cells;
}

/// Chosen edges come first, then those that hold the picture together, and then the rest.
void add_edges(const network::Graph& graph, const Items& items,
               const std::vector<std::uint32_t>& number, const std::vector<std::uint32_t>& chosen,
               const std::vector<std::pair<Node, std::uint32_t>>& shown, Picture& picture) {
  const std::size_t most = std::max<std::size_t>(3000, most_edges_a_node * shown.size());
  std::vector<bool> added(graph.edges.size() + items.new_edges.size());
  const auto add = [&](std::uint32_t index, bool is_chosen) {
    if (index == hidden || added[index] || picture.edges.size() >= most) return;
    const network::Edge& edge = items.edge_at(index, graph);
    if (number[edge.from] == hidden || number[edge.to] == hidden) return;
    added[index] = true;
    picture.edges.push_back(
        {number[edge.from], number[edge.to], edge.two_way, is_chosen, index >= graph.edges.size()});
  };
  for (const std::uint32_t index : chosen) add(index, true);
  for (const auto& [node, via] : shown) add(via, false);
  for (std::uint32_t index = 0; index < graph.edges.size(); ++index) add(index, false);
}

}  // namespace

void draw_network(const NetworkCase& given, const std::vector<std::uint32_t>& chosen,
                  const ReachChances& before, const ReachChances& after, Picture& picture) {
  const network::Graph& graph = given.graph;
  const Posed& posed = given.posed;
  const Items& items = posed.items;
  picture.file = graph.file;
  picture.stated = given.stated;
  picture.scenarios = posed.scenarios;
  picture.tail = posed.model.tail;
  picture.total = std::accumulate(posed.targets.weights.begin(), posed.targets.weights.end(), 0.0);
  picture.has_pairs = !posed.targets.turned.empty();
  picture.has_thresholds = posed.model.network->threshold;

  std::vector<Node> starts;
  std::vector<std::uint32_t> edges;
  for (const std::uint32_t item : chosen) {
    if (picture.cells.size() < most_described_picks) picture.cells.push_back(cells_of(given, item));
    if (items.is_node(item)) {
      starts.push_back(items.node(item));
      continue;
    }
    const network::Edge& edge = items.edge_at(edges.emplace_back(items.edge(item)), graph);
    starts.insert(starts.end(), {edge.from, edge.to});
  }
  const std::vector<Node> sources = sources_of(given);
  picture.sources = sources.size();
  starts.insert(starts.end(), sources.begin(), sources.end());
  const auto places = places_of(graph, picture.is_map);
  const std::size_t most = places.empty() ? most_free_nodes : most_placed_nodes;
  for (Node node = 0; node < graph.size() && graph.size() <= most; ++node) starts.push_back(node);

  const bool is_cascade = chooses_seeds(given.task) || given.task == NetworkTask::block;
  std::array risks{node_risks(posed, graph.size(), before), node_risks(posed, graph.size(), after)};
  for (std::vector<double>& each : risks) {
    for (double& risk : each) risk = is_cascade && risk >= 0 ? 1 - risk : risk;
  }
  // A cascade is shown where it goes, and a grid around the plan.
  const auto shown =
      surroundings(graph, starts,
                   is_cascade ? risks[given.task == NetworkTask::block && picture.compares ? 0 : 1]
                              : std::vector<double>(graph.size(), -1),
                   most);
  const network::Column* labels = network::label_column(graph);
  std::vector<std::uint32_t> number(graph.size(), hidden);
  const auto known = [](double risk) { return risk < 0 ? std::nullopt : std::optional(risk); };
  for (const auto& [node, via] : shown) {
    number[node] = static_cast<std::uint32_t>(picture.nodes.size());
    picture.nodes.push_back(
        {std::string(graph.name(node)), std::string(labels != nullptr ? labels->cells[node] : ""),
         places.empty() ? std::nullopt : places[node], known(risks[0][node]), known(risks[1][node]),
         false, items.nodes > 0 && std::ranges::binary_search(chosen, items.first_node() + node)});
  }
  for (const Node source : sources) {
    if (number[source] != hidden) picture.nodes[number[source]].is_source = true;
  }
  add_edges(graph, items, number, edges, shown, picture);
}

}  // namespace oddsmith
