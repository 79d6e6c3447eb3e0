#pragma once

#include "model/influence_diagram.hpp"
#include "support/limits.hpp"

namespace oddsmith::elimination {

/// Takes from each decision the parents that, given its others, tell nothing of the utilities that
/// it affects. The best policy is worth as much without them (Lauritzen and Nilsson, Representing
/// and solving decision problems with limited information). Requires: each table is the
/// distribution of its first unit.
void keep_requisite_parents(std::span<InfluenceDiagram::Decision> decisions,
                            const BeliefNetwork& beliefs,
                            std::span<const BeliefNetwork::Table> utilities, const Limits& limits);

}  // namespace oddsmith::elimination
