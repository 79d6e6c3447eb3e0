#include "compile/network/decomposition.hpp"

#include <algorithm>

#include "compile/network/cluster_tree.hpp"

namespace oddsmith {

Decomposition decompose(const Network& network, std::span<const Site> sites,
                        const DecompositionEffort& effort, const Limits& limits) {
  constexpr double elimination_sweeps = 8;
  Degrees degrees(network);
  for (const Site& site : sites) {
    for (const std::uint32_t tie : site.ties) degrees.add_arrival(network.component.size() + tie);
  }
  const ClusterTree leaves(network, degrees, sites);
  Random random(effort.seed);
  Decomposition best;
  double moves = 0;
  std::size_t sweeps = 6;
  do {
    ClusterTree tree = leaves;
    tree.eliminate(random, limits);
    if (moves == 0 || tree.products() < best.products) best = tree.decomposition();
    tree.anneal(sweeps, random, limits);
    if (tree.products() < best.products) best = tree.decomposition();
    moves += static_cast<double>(sites.size()) * (sweeps + elimination_sweeps);
    sweeps += sweeps / 2;
  } while (moves < std::min(effort.most_moves, effort.moves_per_product * best.products));
  return best;
}

}  // namespace oddsmith
