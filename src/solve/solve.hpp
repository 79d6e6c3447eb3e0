#pragma once

#include "model/model.hpp"
#include "solve/conclude.hpp"
#include "solve/job.hpp"

namespace oddsmith {

/// How the workspace's problem is to be solved this time.
struct Question {
  Slice slice = {};
  std::vector<Strategy> starts = {};  ///< For an exact search to set out from.
  bool lists = false;                 ///< Whether every feasible strategy is wanted.
  /// If unset, that of the job's method.
  std::function<Refusable<Search>(Run&)> fit = {};
  std::optional<double> baseline = {};  ///< As in a `Run`.
};

/// Searches until the method is done or a limit comes, and concludes.
/// Throws: the method's Refusal; LimitReached if there is nothing to report.
[[nodiscard]] Answer solve(Workspace& space, const Question& question);

/// The first half of that.
void search(Run& run, const std::function<Refusable<Search>(Run&)>& fit);

/// What one given strategy is worth: exactly or, if that is allowed and the job would rather, from
/// samples. Throws: Error if the evidence is impossible under it.
[[nodiscard]] Answer score(Workspace& space, const Strategy& strategy, const Slice& slice,
                           bool allows_samples);

/// The result, with the names of its decisions.
[[nodiscard]] Result named_result(Answer answer, const Workspace& space);

/// These two do all that for a model as its reader made it.
[[nodiscard]] Result optimise(const Model& model, const Job& job);
[[nodiscard]] Result measure(const Model& model, const Strategy& strategy, const Job& job);

/// Whether rivals of this strategy may differ from it by less than their objectives show as
/// doubles.
[[nodiscard]] bool has_hidden_rivals(const Model& model, const Strategy& strategy, const Job& job);

/// The error for evidence that has probability 0 under `strategy`. It names a set of evidence facts
/// that conflict, and from which none can be left out. `model` is as loaded, not simplified.
[[nodiscard]] Error inconsistent_evidence(Model model, const Strategy& strategy, const Job& job);

}  // namespace oddsmith
