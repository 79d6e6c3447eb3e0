#include "compile/network/network_circuit.hpp"

#include <algorithm>
#include <cassert>

#include "compile/network/blocks.hpp"
#include "compile/network/decomposition.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

/// Whether all decisions are on links to the source, and have diminishing returns there.
bool chooses_sources(const Network& network) {
  if (network.counts_unfed) return false;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const CoinView coin = network.coins[link];
    if (coin.decisions.empty()) continue;
    if (network.links[link].tail != Network::source || !has_diminishing_returns(coin.odds))
      return false;
  }
  return true;
}

}  // namespace

Compiled compile_network(Network network, const CompileSettings& settings, const Limits& limits) {
  assert(network.groups.empty() && network.coins.size() == network.links.size());
  assert(std::ranges::is_sorted(network.component));
  Compiled compiled;
  compiled.circuit =
      Circuit(network.links.size(),
              network.events.size() + (settings.with_fed_ends ? network.links.size() : 0));
  compiled.has_fed_ends = settings.with_fed_ends;
  compiled.counts_unfed = network.counts_unfed;
  compiled.event_count = network.events.size();
  compiled.shape = chooses_sources(network) ? Shape::coverage : Shape::monotone;

  const std::vector<Site> sites = make_sites(network, Grouping::by_place);
  // The search for sources sweeps the circuit many times, so there a smaller one is worth more.
  const DecompositionEffort effort{compiled.shape == Shape::coverage ? 0.3 : 0.1, settings.seed};
  const Decomposition tree = decompose(network, sites, effort, limits);
  // The estimate can be far too high, but not by this much.
  if (tree.products > 1e4 * static_cast<double>(settings.max_products))
    throw Refusal("the network is too wide for an exact circuit");
  BlockBuilder builder(network, compiled.circuit, settings.max_products, limits,
                       settings.with_fed_ends);
  compiled.root = fold_tree<Block>(sites, tree, builder, limits).done.value_or(Circuit::one);
  compiled.diagram = "network";
  compiled.coins = network.coins.copies();
  compiled.network = std::move(network);
  return compiled;
}

}  // namespace oddsmith
