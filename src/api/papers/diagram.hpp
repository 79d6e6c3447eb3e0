#pragma once

#include <optional>

#include "api/describe.hpp"
#include "api/methods.hpp"
#include "circuit/obdd.hpp"

namespace oddsmith {

/// A task as the papers' pipelines compile it.
struct Pipeline {
  /// Its circuit checks what a solver returns. Where there is evidence, no decision affects it.
  Prepared prepared;
  /// With one root for each event, weighted so that it gives the probability given the evidence.
  std::optional<Obdd> obdd;
};

/// Builds the OBDD or, if `circuit` is set, only the circuit that the settings ask for.
/// Throws: Unfit if the evidence depends on decisions; Error if it is impossible; LimitReached.
[[nodiscard]] Pipeline compile_pipeline(const Task& task, bool circuit);

}  // namespace oddsmith
