#include "oracle/graphs.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace oddsmith::oracle {
namespace {

template <class Items>
void shuffle(Items& items, Random& random) {
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.below(i)]);
}

std::uint32_t fed_vertices(const Graph& graph, std::uint32_t world) {
  std::uint32_t sources = 0;
  for (const int source : graph.sources) sources |= 1U << source;
  std::vector<std::pair<int, int>> arcs;
  for (std::size_t i = 0; i < graph.items.size(); ++i) {
    const Graph::Item& item = graph.items[i];
    if ((world >> i & 1U) == 0) continue;
    if (item.to < 0) sources |= 1U << item.from;
    if (item.to >= 0) arcs.emplace_back(item.from, item.to);
    if (item.to >= 0 && item.two_way) arcs.emplace_back(item.to, item.from);
  }
  std::uint32_t fed = graph.needs_an_edge ? 0 : sources;
  for (std::uint32_t before = ~fed; before != fed;) {
    before = fed;
    for (const auto& [from, to] : arcs) fed |= ((fed | sources) >> to & 1U) << from;
  }
  return fed;
}

/// 1 − p, where a p of up to 15 places is the decimal that it is printed as.
double rest_of(double chance) {
  const std::string text = fmt::format("{:.15f}", chance);
  if (chance < 0.5 || chance == 1 || std::stod(text) != chance) return 1 - chance;
  return static_cast<double>(1'000'000'000'000'000 - std::stoll(text.substr(2))) / 1e15;
}

/// Averaging over one coin turns its bit from "is on" into "is picked".
void average_over(const Graph::Item& item, std::uint32_t bit, std::vector<double>& values) {
  const double rest = rest_of(item.chance);
  const double picked = item.raised.value_or(item.chance + rest * item.second_chance);
  const double picked_rest =
      item.raised ? rest_of(*item.raised) : rest * rest_of(item.second_chance);
  for (std::uint32_t at = 0; at < values.size(); ++at) {
    if ((at & bit) != 0) continue;
    const double off = values[at];
    const double on = values[at | bit];
    values[at] = rest * off + item.chance * on;
    values[at | bit] = picked_rest * off + picked * on;
  }
}

/// Likewise over the one edge, or none, that a vertex listens to.
void average_over_edges(const Graph& graph, int vertex, std::vector<double>& values) {
  std::vector<std::pair<std::uint32_t, double>> edges;
  std::uint32_t all = 0;
  double none = 1;
  for (std::size_t i = 0; i < graph.items.size(); ++i) {
    if (graph.items[i].to < 0 || graph.items[i].from != vertex) continue;
    all |= edges.emplace_back(1U << i, graph.items[i].chance).first;
    none -= graph.items[i].chance;
  }
  const std::vector<double> given = values;
  for (std::uint32_t at = 0; at < values.size(); ++at) {
    values[at] = none < 1e-12 ? 0 : none * given[at & ~all];
    for (const auto& [bit, chance] : edges) values[at] += chance * given[(at & ~all) | bit];
  }
}

std::vector<double> by_strategy(const Graph& graph, std::vector<double> by_world) {
  for (int vertex = 0; vertex < graph.vertices && graph.thresholds; ++vertex)
    average_over_edges(graph, vertex, by_world);
  for (std::size_t i = 0; i < graph.items.size(); ++i) {
    if (!graph.thresholds || graph.items[i].to < 0) average_over(graph.items[i], 1U << i, by_world);
  }
  return by_world;
}

}  // namespace

Graph random_graph(Random& random, const GraphRecipe& recipe) {
  Graph graph;
  graph.vertices = recipe.vertices;
  const bool ties = recipe.awkward && random.below(3) == 0;
  const auto chance = [&] {
    if (recipe.awkward && random.below(8) == 0) return static_cast<double>(random.below(2));
    return ties ? 0.5 : (1 + random.below(99)) / 100.0;
  };
  const auto vertex = [&] { return static_cast<int>(random.below(graph.vertices)); };
  const bool unit_costs = random.below(2) == 0;
  const auto cost = [&] { return unit_costs ? 1 : static_cast<int>(random.below(4)); };
  const std::uint32_t two_way_in_four = 2 * random.below(3);
  for (int i = 0; i < recipe.edges; ++i) {
    Graph::Item edge{vertex(),
                     vertex(),
                     random.below(4) < two_way_in_four,
                     chance(),
                     chance(),
                     cost(),
                     !recipe.choose_sources && (i == 0 || random.below(8) != 0)};
    if (!recipe.awkward) {  // A tree and some more edges.
      if (i + 1 < graph.vertices) edge.from = i + 1;
      if (i + 1 < graph.vertices) edge.to = static_cast<int>(random.below(i + 1));
      edge.chance /= 2;
    }
    graph.items.push_back(edge);
  }
  for (int from = 0; from < graph.vertices; ++from) {
    if (recipe.choose_sources) {
      graph.items.push_back(
          {from, -1, false, random.below(4) == 0 ? chance() : 0, chance(), cost()});
    }
    if (random.below(8) == 0 || (from == 0 && !recipe.choose_sources))
      graph.sources.push_back(from);
    graph.weights.push_back(ties ? 1 : random.below(4));
  }
  graph.weights.back() = 1;
  graph.needs_an_edge = random.below(2) == 0;
  graph.budget = static_cast<int>(random.below(graph.items.size() + (recipe.awkward ? 3 : 0)));
  return graph;
}

std::string spell(const Graph& graph, Random& random) {
  std::vector<std::string> clauses{"start(nowhere)."};
  const auto rule = [&](const std::string& head, std::vector<std::string> body) {
    shuffle(body, random);
    clauses.push_back(fmt::format("{} :- {}.", head, fmt::join(body, ", ")));
  };
  const auto binary = [&](const char* name) {
    return [name, swapped = random.below(2) == 0](auto from, auto to) {
      return swapped ? fmt::format("{}({},{})", name, to, from)
                     : fmt::format("{}({},{})", name, from, to);
    };
  };
  const auto arc = binary("arc");
  const auto path = binary("path");
  for (const int source : graph.sources) clauses.push_back(fmt::format("start({}).", source));
  std::string costs;
  for (std::size_t i = 0; i < graph.items.size(); ++i) {
    const Graph::Item& item = graph.items[i];
    const std::string up = fmt::format("up({})", i);
    clauses.push_back(fmt::format("{}::{}.", item.chance, up));
    if (item.choosable) {
      clauses.push_back(
          fmt::format("?::pick({0}). {1}::{2} :- pick({0}).", i, item.second_chance, up));
      costs += fmt::format("pick({}) => {}. ", i, item.cost);
    }
    rule(item.to < 0 ? fmt::format("start({})", item.from) : arc(item.from, item.to), {up});
    if (item.to >= 0 && item.two_way) rule(arc(item.to, item.from), {up});
  }

  if (!graph.needs_an_edge) rule("fed(X)", {"start(X)"});
  if (!graph.needs_an_edge && random.below(2) == 0) {
    rule("fed(X)", {arc("X", "Y"), "fed(Y)"});
  } else {
    rule("fed(X)", {"start(Y)", path("X", "Y")});
    rule(path("X", "Y"), {arc("X", "Y")});
    rule(path("X", "Y"), random.below(2) == 0 ? std::vector{path("X", "Z"), arc("Z", "Y")}
                                              : std::vector{arc("X", "Z"), path("Z", "Y")});
  }
  std::string gains;
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    if (graph.weights[vertex] != 0)
      gains += fmt::format("fed({}) => {}. ", vertex, graph.weights[vertex]);
  }
  clauses.push_back(fmt::format("{{ {}}} {}.", costs, graph.budget));
  clauses.push_back(fmt::format("#maximize {{ {}}}.", gains));
  shuffle(clauses, random);
  return fmt::format("{}\n", fmt::join(clauses, "\n"));
}

bool is_one_network(const Graph& graph) {
  const auto two_way = std::ranges::count(graph.items, true, &Graph::Item::two_way);
  const bool mixed = two_way > 0 && two_way < std::ssize(graph.items);
  return !graph.needs_an_edge || (graph.items.back().to >= 0 && !mixed);
}

std::vector<double> strategy_values(const Graph& graph) {
  std::vector<double> values(std::size_t{1} << graph.items.size());
  for (std::uint32_t world = 0; world < values.size(); ++world) {
    const std::uint32_t fed = fed_vertices(graph, world);
    for (int vertex = 0; vertex < graph.vertices; ++vertex)
      values[world] += (fed >> vertex & 1U) != 0 ? graph.weights[vertex] : 0;
  }
  return by_strategy(graph, std::move(values));
}

std::vector<Fates> strategy_fates(const Graph& graph) {
  std::vector<std::uint32_t> fed(std::size_t{1} << graph.items.size());
  for (std::uint32_t world = 0; world < fed.size(); ++world)
    fed[world] = fed_vertices(graph, world);
  const auto chances = [&](int vertex, std::uint32_t state) {
    std::vector<double> holds(fed.size());
    for (std::size_t world = 0; world < fed.size(); ++world)
      holds[world] = (fed[world] >> vertex & 1U) == state ? 1 : 0;
    return by_strategy(graph, std::move(holds));
  };
  std::vector<Fates> fates(graph.vertices);
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    if (graph.weights[vertex] != 0) fates[vertex] = {chances(vertex, 1), chances(vertex, 0)};
  }
  return fates;
}

double chance_of_pattern(const Graph& graph, std::uint32_t fed, std::uint32_t unfed) {
  double total = 0;
  for (std::uint32_t world = 0; world < 1U << graph.items.size(); ++world) {
    const std::uint32_t actual = fed_vertices(graph, world);
    if ((actual & fed) != fed || (actual & unfed) != 0) continue;
    double mass = 1;
    for (std::size_t i = 0; i < graph.items.size(); ++i) {
      mass *= (world >> i & 1U) != 0 ? graph.items[i].chance : 1 - graph.items[i].chance;
    }
    total += mass;
  }
  return total;
}

bool affordable(const Graph& graph, std::uint32_t strategy) {
  std::int64_t cost = 0;
  for (std::size_t i = 0; i < graph.items.size(); ++i) {
    if ((strategy >> i & 1U) == 0 && graph.items[i].forced) return false;
    if ((strategy >> i & 1U) == 0) continue;
    if (!graph.items[i].choosable) return false;
    cost += graph.items[i].cost;
  }
  return cost <= graph.budget;
}

std::uint32_t strategy_bits(const std::vector<std::string>& atoms) {
  std::uint32_t bits = 0;
  for (const std::string& atom : atoms) bits |= 1U << std::stoi(atom.substr(atom.find('(') + 1));
  return bits;
}

}  // namespace oddsmith::oracle
