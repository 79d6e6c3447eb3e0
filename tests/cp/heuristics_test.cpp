// The network measures against their definitions, worked out on an adjacency matrix, and the
// order in which each heuristic branches.
#include <numeric>
#include <set>

#include "api/helpers.hpp"
#include "methods/reference/cp/heuristics/order.hpp"
#include "methods/reference/cp/heuristics/scores.hpp"

namespace oddsmith::testing {
namespace {

using Pairs = std::vector<std::pair<Vertex, Vertex>>;

/// Each link has a decision of its own.
Network network_of(std::size_t vertices, const Pairs& pairs, Probability chance = 0.5) {
  Network network;
  network.component.resize(vertices);
  for (const auto& [from, to] : pairs) {
    const auto decision = static_cast<std::uint32_t>(network.links.size());
    network.links.push_back({from, to, to != Network::source});
    network.coins.push_back(Coin{{decision}, {{0, 1}, {chance, 1 - chance}}});
  }
  return network;
}

constexpr int size = 8;
using Matrix = std::array<std::array<double, size>, size>;

/// By length: the number of walks between each pair.
std::vector<Matrix> walks_of(const Pairs& pairs) {
  std::vector<Matrix> walks(size);
  for (int vertex = 0; vertex < size; ++vertex) walks[0][vertex][vertex] = 1;
  for (int length = 1; length < size; ++length) {
    for (int start = 0; start < size; ++start) {
      for (const auto& [a, b] : pairs) {
        walks[length][start][b] += walks[length - 1][start][a];
        walks[length][start][a] += walks[length - 1][start][b];
      }
    }
  }
  return walks;
}

/// The share of shortest paths from s to t, summed over the pairs, that get to a and then, after
/// `steps` steps, go on from b.
double share(const std::vector<Matrix>& walks, Vertex a, Vertex b, int steps) {
  double sum = 0;
  for (Vertex s = 0; s < size; ++s) {
    for (Vertex t = 0; t < size; ++t) {
      int distance = 0;
      while (distance < size && walks[distance][s][t] == 0) ++distance;
      if (distance == size || (steps == 0 && (s == a || t == a))) continue;
      for (int before = 0; before + steps <= distance; ++before)
        sum += walks[before][s][a] * walks[distance - before - steps][b][t] / walks[distance][s][t];
    }
  }
  return sum;
}

TEST(Heuristics, AgreeWithCountsOfWalks) {
  const Limits limits;
  for (std::uint64_t seed = 0; seed < seeds(50); ++seed) {
    Random random(seed);
    Pairs pairs;
    for (Vertex a = 0; a < size * size; ++a) {
      if (a / size < a % size && random.below(3) == 0) pairs.emplace_back(a / size, a % size);
    }
    const std::vector<Matrix> walks = walks_of(pairs);
    const cp::Graph graph(network_of(size, pairs, 1), false);
    const cp::Scores between = cp::betweenness(graph, size, random, limits);
    const cp::Scores triangles = cp::triangles(graph, limits);
    const cp::Scores reach = cp::influence(graph, {.time_steps = 2, .cascades = 1}, random, limits);
    for (Vertex a = 0; a < size; ++a) {
      EXPECT_NEAR(between.vertices[a], share(walks, a, a, 0), 1e-9);
      EXPECT_EQ(triangles.vertices[a], walks[3][a][a] / 2);
      EXPECT_EQ(cp::local_degree(graph).vertices[a], walks[2][a][a]);
      int near = 0;
      for (Vertex b = 0; b < size; ++b)
        near += walks[0][a][b] + walks[1][a][b] + walks[2][a][b] > 0 ? 1 : 0;
      EXPECT_EQ(reach.vertices[a], near);
    }
    for (std::size_t edge = 0; edge < pairs.size(); ++edge) {
      const auto [a, b] = pairs[edge];
      EXPECT_NEAR(between.edges[edge], share(walks, a, b, 1) + share(walks, b, a, 1), 1e-9);
      EXPECT_EQ(triangles.edges[edge], walks[2][a][b]);
      EXPECT_EQ(reach.edges[edge], reach.vertices[a] + reach.vertices[b]);
    }
    ASSERT_FALSE(HasFailure()) << "seed " << seed;
  }
}

// Two cliques of four, with the bridge 3-4 last.
const Pairs cliques{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {4, 5},
                    {4, 6}, {4, 7}, {5, 6}, {5, 7}, {6, 7}, {3, 4}};

TEST(Heuristics, RankABridgeAsWorkedOutByHand) {
  const Limits limits;
  const cp::Graph graph(network_of(8, cliques), false);
  const cp::Scores similarity = cp::local_similarity(graph, limits);
  EXPECT_EQ(similarity.edges[12], 0);  // The last of four at both ends.
  EXPECT_EQ(similarity.edges[2], 1);
  EXPECT_EQ(similarity.vertices[3], 3);
  const cp::Scores degree = cp::local_degree(graph);
  EXPECT_EQ(degree.edges[12], 1);
  EXPECT_DOUBLE_EQ(degree.edges[0], 1 - std::log(2) / std::log(3));  // After the edge to 3.
  const cp::Scores backbone = cp::simmelian(graph, limits);
  EXPECT_EQ(backbone.edges[12], 0);
  EXPECT_EQ(backbone.edges[2], 1);
}

TEST(Heuristics, SimulationsHaveTheirExpectedMeans) {
  const Limits limits;
  Random random(1);
  const cp::Graph path(network_of(4, {{0, 1}, {1, 2}, {2, 3}}), false);
  const cp::Scores reach =
      cp::influence(path, {.time_steps = 2, .cascades = 20000}, random, limits);
  EXPECT_NEAR(reach.vertices[0], 1.75, 0.03);
  EXPECT_NEAR(reach.vertices[1], 2.25, 0.03);
  // Over the four starts, an outer edge burns 1 + 1 + 1/2 + 1/4 times in two, the inner one 3.
  const cp::Scores fire =
      cp::forest_fire(path, {.fire_probability = 0.5, .edges_burnt = 20000}, random, limits);
  EXPECT_NEAR(fire.edges[1] / fire.edges[0], 3 / 2.75, 0.03);
  EXPECT_NEAR(std::accumulate(fire.edges.begin(), fire.edges.end(), 0.0), 60000, 3);
}

TEST(Heuristics, TheValueDecidesWhichEndGoesFirst) {
  const Limits limits;
  const Network lines = network_of(8, cliques);
  EXPECT_EQ(cp::network_order(lines, 13, {Heuristic::betweenness, 1}, 0, limits).front(), 12);
  EXPECT_EQ(cp::network_order(lines, 13, {Heuristic::betweenness, 0}, 0, limits).back(), 12);

  Network seeded =
      network_of(3, {{0, Network::source}, {1, Network::source}, {2, Network::source}});
  for (const Vertex end : {0, 2}) {
    seeded.links.push_back({1, end, true});
    seeded.coins.push_back({{}, {{0.5, 0.5}}});
  }
  EXPECT_EQ(cp::network_order(seeded, 3, {Heuristic::degree, 1}, 0, limits).front(), 1);
  EXPECT_EQ(cp::network_order(seeded, 3, {Heuristic::degree, 0}, 0, limits).back(), 1);
}

TEST(Heuristics, EachOrdersTheDecisionsByItsOwnScore) {
  const Limits limits;
  Random draw(3);
  Pairs pairs;
  for (Vertex a = 0; a < 144; ++a) {
    if (a / 12 < a % 12 && draw.below(5) < 2) pairs.emplace_back(a / 12, a % 12);
  }
  const Network network = network_of(12, pairs);
  const cp::Graph graph(network, true);
  const BranchSettings usual{.time_steps = 1};
  std::array<Random, 3> random{Random(5), Random(5), Random(5)};
  const std::map<Heuristic, cp::Scores> scores{
      {Heuristic::influence, cp::influence(graph, usual, random[0], limits)},
      {Heuristic::betweenness, cp::betweenness(graph, usual.node_samples, random[1], limits)},
      {Heuristic::triangle, cp::triangles(graph, limits)},
      {Heuristic::similarity, cp::local_similarity(graph, limits)},
      {Heuristic::simmelian, cp::simmelian(graph, limits)},
      {Heuristic::degree, cp::local_degree(graph)},
      {Heuristic::forest_fire, cp::forest_fire(graph, usual, random[2], limits)}};
  for (const auto& each : scores) {
    for (const std::uint8_t value : {0, 1}) {
      BranchSettings settings = usual;
      settings.heuristic = each.first;
      settings.value = value;
      const auto order = cp::network_order(network, pairs.size(), settings, 5, limits);
      for (const auto& other : scores) {
        const auto key = [&](std::uint32_t link) {
          return (value == 1 ? -1 : 1) * other.second.edges[graph.edge_of[link]];
        };
        EXPECT_EQ(std::ranges::is_sorted(order, {}, key), other.first == each.first)
            << static_cast<int>(each.first) << " by " << static_cast<int>(other.first);
      }
    }
  }
}

using Atoms = std::vector<std::string>;

/// The decisions in the order in which the search branches on them. It lists the strategies of one
/// decision, so that of the first comes first with the value 1, and last with 0.
Atoms branching_order(const std::string& text, const std::string& heuristic, int value,
                      std::uint64_t seed = 0) {
  Options options = with_method("scmd-full");
  options.all = true;
  options.budget = 1;
  options.seed = seed;
  options.settings = {{"branch.heuristic", heuristic}, {"branch.value", std::to_string(value)}};
  const Result result = solve(program(text), options);
  Atoms order;
  for (const Atoms& strategy : result.solutions.value_or(std::vector<Atoms>{}))
    order.insert(order.end(), strategy.begin(), strategy.end());
  if (value == 0) std::ranges::reverse(order);
  return order;
}

const std::string four_causes = R"(?::a. ?::b. ?::c. ?::d.
    0.3::q :- a. 0.1::q :- b. 0.4::q :- c. 0.2::q :- d.
    0.05 { q => 1. }.)";

TEST(Heuristics, TopAndBottomFollowTheDiagram) {
  for (const int value : {0, 1}) {
    EXPECT_EQ(branching_order(four_causes, "top", value), (Atoms{"a", "b", "c", "d"}));
    EXPECT_EQ(branching_order(four_causes, "bottom", value), (Atoms{"d", "c", "b", "a"}));
  }
}

TEST(Heuristics, DerivativeFollowsTheEffects) {
  EXPECT_EQ(branching_order(four_causes, "derivative", 1), (Atoms{"c", "a", "d", "b"}));
  EXPECT_EQ(branching_order(four_causes, "derivative", 0), (Atoms{"b", "d", "a", "c"}));
}

TEST(Heuristics, TheSearchFollowsTheScoresOfANetwork) {
  // Of those that can be seeds, c has the most neighbours, a the most triangles, and b joins them.
  const std::string text = R"(?::seed(a). ?::seed(b). ?::seed(c).
      link(a, b). link(b, c). link(a, d). link(a, e). link(d, e).
      link(c, f). link(c, g). link(c, h). link(b, i). link(c, j).
      0.5::up(X, Y) :- link(X, Y).
      hears(X) :- seed(X).
      hears(Y) :- hears(X), up(X, Y).
      hears(X) :- hears(Y), up(X, Y).
      0.001 { hears(b) => 1. hears(d) => 1. hears(e) => 1. hears(f) => 1. hears(g) => 1.
              hears(h) => 1. hears(i) => 1. hears(j) => 1. }.)";
  EXPECT_EQ(branching_order(text, "degree", 1).at(0), "seed(c)");
  EXPECT_EQ(branching_order(text, "triangle", 1).at(0), "seed(a)");
  EXPECT_EQ(branching_order(text, "betweenness", 0).at(0), "seed(a)");
  EXPECT_EQ(branching_order(text, "betweenness", 1), (Atoms{"seed(c)", "seed(b)", "seed(a)"}));
}

TEST(Heuristics, RandomFollowsTheSeed) {
  std::set<Atoms> orders;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Atoms order = branching_order(four_causes, "random", 1, seed);
    EXPECT_EQ(branching_order(four_causes, "random", 1, seed), order);
    orders.insert(order);
  }
  EXPECT_GE(orders.size(), 6);
}

}  // namespace
}  // namespace oddsmith::testing
