// The trees of long networks.
#include "compile/network/decomposition.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace oddsmith::testing {
namespace {

/// Two grids and a lone vertex, numbered so that the first link is far from any end.
Network two_strips(Vertex width, Vertex length) {
  const Vertex size = width * length;
  Network network;
  for (Vertex step = 0; step < 2 * size; ++step) {
    const Vertex vertex = (step + size / 2) % (2 * size);
    if ((vertex + 1) % width != 0) network.links.push_back({vertex, vertex + 1, true});
    if (vertex % size + width < size) network.links.push_back({vertex, vertex + width, true});
  }
  for (Vertex vertex = 0; vertex <= 2 * size; ++vertex) network.events.push_back(vertex);
  network.coins.resize(network.links.size());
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

}  // namespace
}  // namespace oddsmith::testing
