#pragma once

#include <vector>

#include "compile/compiled.hpp"
#include "compile/settings.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The one circuit for all the events of a network.
/// Throws: Refusal if the network is too wide for it.
[[nodiscard]] Compiled compile_network(Network network, const CompileSettings& settings,
                                       const Limits& limits);

/// The circuit of a network's first events, given that each of its last `observed.size()` events
/// holds or does not. Requires: all links are independent, and none depends on a decision. Throws:
/// Refusal if the network is too wide.
[[nodiscard]] Compiled compile_conditioned(const Network& network,
                                           const std::vector<bool>& observed,
                                           const CompileSettings& settings, const Limits& limits);

/// For these groups of a joint network, or with `counts_unfed` for their failures, which are summed
/// without a subtraction. Throws: Refusal if the network is too wide.
[[nodiscard]] Compiled compile_joint(const Network& stated, std::span<const std::uint32_t> groups,
                                     bool counts_unfed, const CompileSettings& settings,
                                     const Limits& limits);

}  // namespace oddsmith
