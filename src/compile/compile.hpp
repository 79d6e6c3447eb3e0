#pragma once

#include <span>

#include "compile/compiled.hpp"
#include "compile/settings.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// Picks a representation for `events` and builds their circuit. Requires: the model is simplified.
/// Throws: Error if no representation fits; LimitReached.
[[nodiscard]] Compiled compile(const Model& model, std::span<const Literal> events,
                               const CompileSettings& settings, const Limits& limits);

}  // namespace oddsmith
