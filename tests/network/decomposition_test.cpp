// The trees of long networks.
#include "compile/network/decomposition.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "compile/elimination.hpp"

namespace oddsmith::testing {
namespace {

/// Two grids and a lone vertex, numbered so that the first link is far from any end.
Network two_strips(Vertex width, Vertex length) {
  const Vertex size = width * length;
  Network network;
  for (Vertex step = 0; step < 2 * size; ++step) {
    const Vertex vertex = (step + size / 2) % (2 * size);
    if ((vertex + 1) % width != 0) network.add({vertex, vertex + 1, true}, 0.5);
    if (vertex % size + width < size) network.add({vertex, vertex + width, true}, 0.5);
  }
  for (Vertex vertex = 0; vertex <= 2 * size; ++vertex) network.events.push_back(vertex);
  network.component.resize(network.events.size());
  return network;
}

TEST(Decomposition, ALongStripCostsLittleMoreForEachColumnThanAShortOne) {
  const auto products_a_column = [](Vertex length) {
    const Network network = two_strips(5, length);
    const std::vector<Site> sites = make_sites(network, Grouping::by_place);
    const Decomposition tree = decompose(network, sites, {0.1, 0, 2e5}, Limits());
    std::vector<int> uses(sites.size());
    for (const auto [left, right] : tree.joins) {
      ++uses.at(left);
      ++uses.at(right);
      uses.push_back(0);
    }
    EXPECT_EQ(std::ranges::count(uses, 1), std::ssize(uses) - 1);
    return tree.products / length;
  };
  EXPECT_LT(products_a_column(500), 4 * products_a_column(25));
}

TEST(Elimination, FindsTheWidthOfPathsRingsAndCliques) {
  std::vector<std::pair<Vertex, Vertex>> edges{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}};
  const auto width = [&](std::size_t most) {
    InteractionGraph graph(std::vector<float>(6, 1));
    for (const auto& [a, b] : edges) graph.connect(a, b);
    Random random(0);
    return std::move(graph).eliminate(Greed::min_degree, random, Limits(), most).width;
  };
  EXPECT_EQ(width(9), 1U);
  edges.emplace_back(5, 0);
  EXPECT_EQ(width(9), 2U);
  for (Vertex pair = 0; pair < 36; ++pair) edges.emplace_back(pair / 6, pair % 6);
  EXPECT_EQ(width(9), 5U);
  EXPECT_GT(width(3), 3U);
}

}  // namespace
}  // namespace oddsmith::testing
