#pragma once

#include "solve/run.hpp"

namespace oddsmith {

/// What `auto` does: the only place where one method or compiler is preferred to another for its
/// speed. It looks at the problem alone, never at where that came from.
Refusable<Search> fit_portfolio(Run& run);

/// The part of that which searches a circuit. Requires: the run has one.
[[nodiscard]] Search search_circuit(Run& run);

/// The sums over clusters, if they are named or worth having, with this strategy evaluated.
[[nodiscard]] std::shared_ptr<Evaluator> clusters_to_score(Run& run, const Strategy& strategy);

/// The circuit, unless the job would rather sample. A refusal is then the reason to.
/// Throws: any other refusal; LimitReached.
Refusable<SharedCircuit> circuit_or_samples(Workspace& space);

/// Whether the options and the problem allow that.
[[nodiscard]] bool may_sample(Workspace& space);

/// Why no circuit is to be expected of a network, judged from its size and width alone.
[[nodiscard]] std::optional<Refusal> circuit_obstacle(Workspace& space);

/// Whether samples may give an exact search a plan and a bound.
[[nodiscard]] bool may_sample_beside(Run& run);
/// What they find with so much work, and this share of the time left.
[[nodiscard]] sampling::Answer sampled_search(Run& run, double work, double share);
/// From theirs on the weight that is reached, less the prices.
[[nodiscard]] double bound_on_objective(Run& run, double bound);

}  // namespace oddsmith
