#pragma once

#include "compile/elimination.hpp"
#include "compile/factors/belief_network.hpp"

namespace oddsmith {

/// An order for summing the units out, searched for in proportion to the work that it saves.
[[nodiscard]] Elimination plan_elimination(const BeliefNetwork& network, std::uint64_t seed,
                                           const Limits& limits);

/// Records variable elimination as a circuit, leaving out every product that is always 0. Its size
/// is a small multiple of `plan.table_entries`.
[[nodiscard]] Compiled compile_factors(const BeliefNetwork& network, const Elimination& plan,
                                       bool has_evidence, const Limits& limits);

}  // namespace oddsmith
