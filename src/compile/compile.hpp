#pragma once

#include <span>

#include "compile/compiled.hpp"
#include "compile/general/event_diagram.hpp"
#include "compile/settings.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// Picks a representation for `events` and builds their circuit. Requires: the model is simplified.
/// Throws: Error if none fits within the size limits; LimitReached.
[[nodiscard]] Compiled compile(const Model& model, std::span<const Literal> events,
                               const CompileSettings& settings, const Limits& limits);

/// The binary decision diagram, whatever the settings' representation. Throws as `compile` does.
[[nodiscard]] EventDiagram compile_diagram(const GeneralProblem& problem,
                                           const CompileSettings& settings, const Limits& limits);

}  // namespace oddsmith
