#pragma once

#include <optional>

#include "methods/sampling/edges/pool.hpp"
#include "methods/sampling/estimate.hpp"

namespace oddsmith::sampling {

/// What a plan is worth, from fresh samples.
struct Score {
  Estimate gain;
  Estimate loss;
  /// The loss with nothing chosen. Its low end is wrong with a tenth of the risk.
  Estimate unfed;
  double work = 0;  ///< That it took.
};

/// When a score is precise enough.
struct Precision {
  double share = 0;  ///< Half of the gain's interval as a share of it, or else of the loss.
  /// If set, it is also enough to know on which side of this the loss lies, and nothing else is.
  std::optional<double> loss = {};
};

/// How much finer an exploration can be made for so much work in all. Each branch that was left to
/// chance adds at most its mass in new quanta to the paths.
[[nodiscard]] double affordable_quantum(double quantum, const Effort& effort, double work);

/// The quantum at which a sampled mass has this error, where ln(1 / risk) is the `rarity`.
[[nodiscard]] double quantum_for(double error, double sampled, double rarity);

/// Refines until the score is precise enough, or the context's work or time is spent. It explores
/// from the targets, unless there is no `expedition` or whole worlds promise more. A limit that has
/// come already leaves it a short grace.
[[nodiscard]] Score score_plan(const Selection& selection, Expedition* expedition, const Plan& plan,
                               const Precision& precision, double risk, std::uint64_t stream,
                               const Context& context);

}  // namespace oddsmith::sampling
