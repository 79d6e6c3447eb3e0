#pragma once

#include "compile/compiled.hpp"
#include "compile/settings.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The one circuit for all the events of a network.
/// Throws: Refusal if the network is too wide for it.
[[nodiscard]] Compiled compile_network(Network network, const CompileSettings& settings,
                                       const Limits& limits);

}  // namespace oddsmith
