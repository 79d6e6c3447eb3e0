#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compile/network/sites.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// A binary tree over sites. Nodes below the number of sites are those sites; the next ones are the
/// joins, each after its children, so that the last node is the root.
struct Decomposition {
  struct Join {
    std::uint32_t left;
    std::uint32_t right;
  };
  std::vector<Join> joins;
  double products = 0;  ///< An estimate of the size of its circuit.
};

struct DecompositionEffort {
  /// How many moves of the search it is worth spending to save one product of the circuit.
  double moves_per_product = 0.1;
  std::uint64_t seed = 0;
  double most_moves = 6e6;
};

/// Looks for the tree with the smallest circuit, for a time in proportion to that circuit's size.
/// Throws: Refusal if the network is far too wide for any circuit.
[[nodiscard]] Decomposition decompose(const Network& network, std::span<const Site> sites,
                                      const DecompositionEffort& effort, const Limits& limits);

/// The root's part, from `builder.site(site)` and `builder.join(left, right)`. Each part is freed
/// once it is joined.
template <class Part, class Builder>
Part fold_tree(std::span<const Site> sites, const Decomposition& tree, Builder& builder,
               const Limits& limits) {
  if (sites.empty()) return builder.site({});
  std::vector<Part> joined;
  joined.reserve(tree.joins.size());
  const auto take = [&](std::size_t node) {
    return node < sites.size() ? builder.site(sites[node]) : std::move(joined[node - sites.size()]);
  };
  Ticker ticker(limits);
  for (const auto [left, right] : tree.joins) {
    ticker.tick();
    const Part first = take(left);
    joined.push_back(builder.join(first, take(right)));
  }
  return take(sites.size() + joined.size() - 1);
}

}  // namespace oddsmith
