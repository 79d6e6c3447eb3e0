#pragma once

#include "methods/sampling/context.hpp"
#include "model/network/selection.hpp"

/// By choice, roughly: the value with it less the value without it, with the rest of a plan as it
/// is. Each takes about the context's work, and throws LimitReached.
namespace oddsmith::sampling {

/// Requires: `selection.chooses_seeds`. It is for the mean weight that is reached.
[[nodiscard]] std::vector<double> effects_of_seeds(const Selection& selection, const Plan& plan,
                                                   std::uint64_t stream, const Context& context);

/// For the mean of any measure, from what hangs on each link in whole worlds. A link's own luck is
/// summed out, so a bridge gets its due however seldom it fails. Requires: no thresholds.
[[nodiscard]] std::vector<double> effects_of_links(const Selection& selection, const Plan& plan,
                                                   std::uint64_t stream, const Context& context);

/// For the mean of the worst worlds, by trying the plan's choices and those with the best `hints`.
/// The effect of any other is not a number.
[[nodiscard]] std::vector<double> effects_on_tail(const Selection& selection, const Plan& plan,
                                                  const std::vector<double>& hints,
                                                  std::uint64_t stream, const Context& context);

}  // namespace oddsmith::sampling
