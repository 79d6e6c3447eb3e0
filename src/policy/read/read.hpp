#pragma once

#include "oddsmith/source.hpp"
#include "policy/model/problem.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace oddsmith::policy {

/// Throws: Error, with a place, for a wrong model or one past the size limits; LimitReached.
[[nodiscard]] Problem read_problem(const Source& source, const WarningSink& warn,
                                   const Limits& limits);

/// Whether a program is meant as a multi-stage problem. Throws: Error if it cannot be parsed.
[[nodiscard]] bool states_problem(const Source& source, const Limits& limits);

}  // namespace oddsmith::policy
