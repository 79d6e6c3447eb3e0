#pragma once

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {

/// An Editor's diagram. Edits only append nodes and move the root, so what is known of a node stays
/// true until the nodes that the root no longer reaches are swept out.
struct Workspace {
  std::vector<Layer> layers;
  std::vector<HashIndex> indexes;  ///< Of each layer's nodes, by their arcs.
  Node root = none;
  std::uint64_t sweeps = 0;
  std::size_t arcs = 0;
  std::size_t next_sweep = 0;  ///< In arcs.
};

}  // namespace oddsmith::mdd
