#pragma once

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {

/// What each node of a layer has become, or `none`. Empty if each is still itself.
using NodeMap = LargeArray<Node>;

/// Drops the nodes that lead nowhere and merges those with the same arcs, from the bottom up.
/// `terminal` takes the last layer's targets to 0 or `none`. Nodes keep their order.
/// Requires: the root reaches every node, and arcs are sorted by value. Cost: expected linear.
[[nodiscard]] Mdd reduce(Draft draft, NodeMap terminal, const Context& context);

/// The nodes of `layer` that are listed in `nodes`, in that order. Their targets are numbered as
/// they are met, and take the place of `nodes`.
[[nodiscard]] std::shared_ptr<Layer> extract(const Layer& layer, std::vector<Node>& nodes,
                                             std::size_t nodes_below, const Context& context);

/// Numbers the nodes as a walk from the root meets them, so that equal sets have equal arrays.
/// Requires: `mdd` is deterministic.
[[nodiscard]] Mdd renumber(const Mdd& mdd, const Context& context);

}  // namespace oddsmith::mdd
