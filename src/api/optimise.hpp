#pragma once

#include "api/job.hpp"
#include "model/model.hpp"
#include "oddsmith/result.hpp"

namespace oddsmith {

/// Simplifies, compiles and searches a model, whatever front end it came from. The strategy in the
/// result has been evaluated afresh and checked against every constraint.
[[nodiscard]] Result optimise(const Model& model, const Job& job);

/// Likewise for one given strategy. Throws: Error if the evidence is impossible under it.
[[nodiscard]] Result measure(const Model& model, const Strategy& strategy, const Job& job);

/// Whether rivals of this strategy may differ from it by less than their objectives show as
/// doubles.
[[nodiscard]] bool has_hidden_rivals(const Model& model, const Strategy& strategy, const Job& job);

}  // namespace oddsmith
