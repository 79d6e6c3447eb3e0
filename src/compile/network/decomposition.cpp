#include "compile/network/decomposition.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "compile/network/cluster_tree.hpp"

namespace oddsmith {
namespace {

/// Elimination leaves knots in a long network, and from this size on annealing misses some.
constexpr std::size_t sites_of_a_long_network = 1000;
constexpr std::size_t first_sweeps = 6;

std::optional<Decomposition> lengthwise(ClusterTree tree, std::uint64_t seed,
                                        const Limits& limits) {
  if (!tree.join_lengthwise(limits)) return std::nullopt;
  Decomposition plain = tree.decomposition();
  Random random(seed);
  tree.anneal(first_sweeps, random, limits);
  return tree.products() < plain.products ? tree.decomposition() : plain;
}

}  // namespace

Decomposition decompose(const Network& network, std::span<const Site> sites,
                        const DecompositionEffort& effort, const Limits& limits) {
  constexpr double elimination_sweeps = 8;
  Degrees degrees(network);
  for (const Site& site : sites) {
    for (const std::uint32_t tie : site.ties) degrees.add_arrival(network.size() + tie);
  }
  const ClusterTree leaves(network, degrees, sites);
  Random random(effort.seed);
  std::optional<Decomposition> best;
  if (sites.size() >= sites_of_a_long_network) best = lengthwise(leaves, effort.seed, limits);
  double moves = 0;
  std::size_t sweeps = first_sweeps;
  do {
    ClusterTree tree = leaves;
    tree.eliminate(random, limits);
    if (!best || tree.products() < best->products) best = tree.decomposition();
    tree.anneal(sweeps, random, limits);
    if (tree.products() < best->products) best = tree.decomposition();
    moves += static_cast<double>(sites.size()) * (sweeps + elimination_sweeps);
    sweeps += sweeps / 2;
  } while (moves < std::min(effort.most_moves, effort.moves_per_product * best->products));
  return std::move(*best);
}

}  // namespace oddsmith
