#pragma once

#include "model/model.hpp"
#include "solve/job.hpp"

namespace oddsmith {

/// The error for evidence that has probability 0 under `strategy`. It names a set of evidence facts
/// that conflict, and from which none can be left out. `model` is as loaded, not simplified.
[[nodiscard]] Error inconsistent_evidence(Model model, const Strategy& strategy, const Job& job);

}  // namespace oddsmith
