#pragma once

#include "methods/reference/incremental/settings.hpp"
#include "methods/reference/incremental/trends.hpp"
#include "model/incumbent.hpp"

namespace oddsmith::incremental {

/// The search that `dfs`, `incremental` and `lazy-incremental` share, from Latour, "Incremental
/// algorithms for solving stochastic constraint optimisation problems with probabilistic logic
/// programming", mirrored where a sum falls with the decisions.
/// Throws: what the evaluator does; LimitReached.
void search_depth_first(const Trends& trends, TrendEvaluator& evaluator,
                        const IncrementalSettings& settings, const Limits& limits,
                        Incumbent& incumbent);

/// The most that a form can be worth where the open decisions of `partial` (those above 1) are
/// free, or else a bound on that which settles the question.
[[nodiscard]] double best_case(const Trends& trends, const SplitForm& form, const Strategy& partial,
                               TrendEvaluator& evaluator, Question question, std::size_t depth = 0);

}  // namespace oddsmith::incremental
