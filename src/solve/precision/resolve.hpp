#pragma once

#include "solve/run.hpp"

namespace oddsmith {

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
