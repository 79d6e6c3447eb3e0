#pragma once

#include "model/model.hpp"
#include "oddsmith/result.hpp"
#include "solve/run.hpp"

namespace oddsmith {

/// Cheap signs that doubles may have misjudged, for where an audit of everything would be too dear.
/// Below this, a probability may have lost digits, or all of itself, to underflow.
inline constexpr Probability faint = 1e-250L;

/// No event of the model's sums has a probability between 0 and this.
[[nodiscard]] Probability least_chance(const Model& model);

/// Whether rounding could be all that lets a strategy keep one of the bounds, by more than a
/// negligible share of what matters there.
[[nodiscard]] bool has_delicate_bound(const Model& model);

/// Whether a value of a description is so small that taking a negation as 1 − p has blurred it.
[[nodiscard]] bool has_blurred_value(const Model& model, const Result& description);

/// What is known of a problem once its search is over.
struct Finding {
  std::optional<Audit> audit;  ///< Of the best strategy.
  bool proved = false;         ///< That none is better or, without one, that none is feasible.
  double bound = 0;            ///< As maximised.
};

/// Makes sure that no rounding has decided the finding of a run. If its strategy breaks a bound
/// after all, or the search could not tell all apart that matters, the problem is centred and
/// searched again. What stays in doubt is not proved.
void resolve(Run& run, Finding& finding);

/// For a strategy that a search has found feasible.
[[nodiscard]] bool keeps_bounds_only_by_rounding(Run& run, const Strategy& strategy);

void warn_if_blurred(const Workspace& space, const Audit& audit);

}  // namespace oddsmith
