#pragma once

#include <span>

#include "model/model.hpp"
#include "support/limits.hpp"

namespace oddsmith::logic {

/// Drops the nodes on which no query, evidence or sum depends, and the decision disjunctions among
/// them. The decision nodes in `kept` stay regardless, and are renumbered in place.
/// Requires: the model has no decision names yet.
void prune(Model& model, std::span<NodeId> kept, const Limits& limits);

}  // namespace oddsmith::logic
