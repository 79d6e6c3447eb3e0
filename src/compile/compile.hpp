#pragma once

#include <optional>
#include <span>

#include "compile/compiled.hpp"
#include "compile/general/event_diagram.hpp"
#include "compile/settings.hpp"
#include "model/problem.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The circuit of the goal's events: from the compiler that the settings name, or else from the
/// first that takes the problem. Throws: LimitReached.
Refusable<Compiled> compile(const Problem& problem, const CompileSettings& settings,
                            const Limits& limits);

/// The binary decision diagram, whatever the settings' representation.
Refusable<EventDiagram> compile_diagram(const GeneralProblem& problem,
                                        const CompileSettings& settings, const Limits& limits);

/// Where each event depends on a few decisions only: the network with the same probabilities in
/// which each event is one vertex with one link to the source. Nothing if the tables would take too
/// long.
[[nodiscard]] std::optional<Network> tabulate_events(const Compiled& compiled,
                                                     std::size_t decision_count,
                                                     const Limits& limits);

}  // namespace oddsmith
