#pragma once

#include "methods/sampling/edges/pool.hpp"
#include "methods/sampling/refinement.hpp"

namespace oddsmith::sampling {

/// How much finer an exploration can be made for so much work in all. Each branch that was left to
/// chance adds at most its mass in new quanta to the paths.
[[nodiscard]] double affordable_quantum(double quantum, const Effort& effort, double work);

/// The quantum at which a sampled mass has this error, where ln(1 / risk) is the `rarity`.
[[nodiscard]] double quantum_for(double error, double sampled, double rarity);

/// As `Refinement::score`. It explores from the targets, unless there is no `expedition` or whole
/// worlds promise more.
[[nodiscard]] Score score_plan(const Selection& selection, Expedition* expedition, const Plan& plan,
                               const Precision& precision, double risk, std::uint64_t stream,
                               const Context& context);

}  // namespace oddsmith::sampling
