#pragma once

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

}  // namespace oddsmith
