#pragma once

#include <map>
#include <memory>

#include "compile/evaluator.hpp"
#include "methods/sampling/compliance.hpp"
#include "methods/search.hpp"
#include "model/network/selection.hpp"
#include "solve/job.hpp"
#include "solve/precision/audit.hpp"

namespace oddsmith {

class ClusterSums;
class Workspace;

void record_circuit(const Compiled& compiled, Statistics& stats);

/// A circuit of the problem's events, with a second one for their complements once that is needed.
class CircuitEvaluator final : public Evaluator {
 public:
  CircuitEvaluator(std::shared_ptr<const Compiled> compiled, Workspace& space)
      : compiled_(std::move(compiled)), space_(space) {}

  [[nodiscard]] const Compiled& compiled() const { return *compiled_; }
  Chances chances(const Strategy& strategy) override;
  Chances complements(const Strategy& strategy) override;
  void record(Statistics& stats) const override { record_circuit(*compiled_, stats); }

 private:
  std::shared_ptr<const Compiled> compiled_;
  Workspace& space_;
};

using SharedCircuit = std::shared_ptr<CircuitEvaluator>;

/// A problem, and all that has been built for it. That serves each further question of one job,
/// such as the points of a curve. Each part is built when it is first needed.
class Workspace {
 public:
  /// The limits are the job's, or shorter. Both outlive the workspace.
  Workspace(Problem problem, const Job& its_job, const Limits& its_limits);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// As `Problem::ask`.
  void ask(Sum objective, bool minimize, std::vector<Constraint> constraints,
           std::optional<std::int64_t> budget);

  [[nodiscard]] SearchContext context(const Limits& its_limits) {
    return {job.tuning().compile, job.tuning().search, its_limits, workers_};
  }

  /// The first that was built in the settings' representation. Throws: LimitReached.
  Refusable<SharedCircuit> circuit(const CompileSettings& settings, const Limits& its_limits);
  Refusable<SharedCircuit> circuit() { return circuit(job.tuning().compile, limits); }
  /// For the network of that circuit; see `Compiled::has_fed_ends`. Throws: LimitReached.
  Refusable<const Compiled*> circuit_with_fed_ends(const Network& network,
                                                   const Limits& its_limits);
  /// Null if a limit keeps it out of reach.
  [[nodiscard]] const Compiled* complements();

  /// Its address stays the same from one question to the next.
  const Refusable<Selection>& selection();
  /// Requires: a selection. Throws: LimitReached.
  [[nodiscard]] sampling::Sampler& sampler();
  [[nodiscard]] sampling::Compliance compliance();
  [[nodiscard]] const Auditor& auditor();

  const Job& job;
  const Limits& limits;
  std::optional<Refusable<std::shared_ptr<ClusterSums>>> clusters;

  /// What the portfolio has found out.
  struct Survey {
    std::optional<int> width;
    bool is_dense = false;  ///< Whether that was evident without the normal form.
    std::optional<bool> prefers_clusters;
    std::optional<Refusal> no_circuit;
  } survey;

 private:
  Problem problem_;
  Workers workers_;
  std::map<Representation, SharedCircuit> circuits_;
  std::optional<Refusable<Compiled>> complements_;
  std::optional<Refusable<Compiled>> with_fed_ends_;
  std::optional<Refusable<Selection>> selection_;
  bool selection_is_current_ = false;
  std::optional<sampling::Sampler> sampler_;
  std::optional<Auditor> auditor_;
};

}  // namespace oddsmith
