#pragma once

#include "methods/sampling/refinement.hpp"
#include "methods/sampling/seeds/reverse.hpp"

namespace oddsmith::sampling {

/// A plan that is worth next to nothing would never meet a relative guarantee. So no more than this
/// many sets are drawn for the sake of one.
[[nodiscard]] inline double most_draws_to_guarantee(const Selection& selection) {
  return 1024.0 * std::max(2048U, selection.vertices());
}

/// As `Refinement::score`, by counting the fresh sets that the plan meets. Its gain is its whole
/// value, with what is reached without any seed.
[[nodiscard]] Score score_seeds(const Selection& selection, const ReverseSampler& sampler,
                                const Plan& plan, const Precision& precision, double risk,
                                std::uint64_t stream, const Context& context);

}  // namespace oddsmith::sampling
