#include <algorithm>
#include <cstddef>
#include <utility>

#include "diagram/bdd/reorder/block_sifter.hpp"
#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {
namespace {

bool is_bare_variable(const Node& node) {
  return node.low.is_constant() && node.high.is_constant();
}

double share(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

// Symmetry needs two things: each upper node has equal mixed cofactors (or each has equal unmixed
// ones), and the lower level is reached only through the upper. The result is the larger share of
// exceptions.
double asymmetry(Swapper& swapper, Level upper) {
  const NodeStore& store = swapper.store();
  const Level lower = upper + 1;
  swapper.charge(1 + swapper.nodes_at(upper).size() + swapper.nodes_at(lower).size());

  std::size_t edges_between = 0;
  const auto cofactors = [&](Edge edge) {
    if (store.level(edge) != lower) return std::pair(edge, edge);
    ++edges_between;
    return std::pair(store.low(edge), store.high(edge));
  };
  std::size_t tested = 0;
  std::size_t mixed_differ = 0;
  std::size_t unmixed_differ = 0;
  for (const std::uint32_t index : swapper.nodes_at(upper)) {
    const Node& node = store[index];
    if (is_bare_variable(node) && swapper.parents(index) == 0) continue;
    const auto [neither, lower_only] = cofactors(node.low);
    const auto [upper_only, both] = cofactors(node.high);
    ++tested;
    if (lower_only != upper_only) ++mixed_differ;
    if (neither != both) ++unmixed_differ;
  }
  if (edges_between == 0) return 1;

  std::size_t edges_in = 0;
  for (const std::uint32_t index : swapper.nodes_at(lower)) {
    edges_in += swapper.parents(index);
    if (store[index].handles != 0 && !is_bare_variable(store[index])) ++edges_in;
  }
  return std::max(share(std::min(mixed_differ, unmixed_differ), tested),
                  share(edges_in - edges_between, edges_in));
}

// Symmetric sifting. Symmetric variables tend to be best side by side, so each holds the other in
// place when they move one at a time. Here those that meet are tied, and go on together.
void sift_symmetric(Walk& walk, const Reordering& settings) {
  BlockSifter(walk, settings, symmetric).sift_each_block(settings, [](Variable) {});
}

}  // namespace oddsmith::bdd
