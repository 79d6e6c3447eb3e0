#pragma once

#include <optional>

#include "compile/compiled.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// Where each event depends on a few decisions only: the network with the same probabilities in
/// which each event is one vertex with one link to the source. Nothing if the tables would take too
/// long.
[[nodiscard]] std::optional<Network> tabulate_events(const Compiled& compiled,
                                                     std::size_t decision_count,
                                                     const Limits& limits);

}  // namespace oddsmith
