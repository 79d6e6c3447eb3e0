#pragma once

#include "methods/clusters/seed_search.hpp"
#include "solve/run.hpp"

namespace oddsmith {

/// The sums over a network's clusters, with the covers that searches have built of them so far.
class ClusterSums final : public Evaluator {
 public:
  /// Those of the workspace, which are made once. Throws: LimitReached.
  static Refusable<std::shared_ptr<ClusterSums>> of(Workspace& space, const Limits& limits);

  ClusterSums(clusters::Seeding seeding, Workspace& space, const Limits& limits);

  /// An estimate of the size of a `network` circuit, for each edge.
  [[nodiscard]] double products_a_bond() const;

  /// Requires: the run's question is one for the clusters. A first plan may take half of its time.
  Refusable<Ending> search(Run& run, double work);

  /// Passes a strategy on to the run, if it can be evaluated. Throws: LimitReached.
  void offer(Run& run, const Strategy& strategy);

  /// The seed that gains most for its cost, again and again. Nothing before a search has shown the
  /// cover to be tight. Throws: LimitReached.
  [[nodiscard]] std::optional<Plan> greedy(const Limits& limits);

  /// Evaluates a strategy, unless it is the last one known. Throws: LimitReached.
  Refusable<Ending> learn(const Strategy& strategy, const Limits& limits);

  Chances chances(const Strategy& strategy) override { return by_event(strategy, &Odds::on); }
  Chances complements(const Strategy& strategy) override { return by_event(strategy, &Odds::off); }
  void record(Statistics& stats) const override;

 private:
  /// Takes over the costs of the present question, and returns its budget.
  double capacity();
  Chances by_event(const Strategy& strategy, Probability Odds::*side);

  Workspace& space_;
  clusters::Seeding seeding_;
  ClusterCompiler compiler_;
  SearchContext context_;
  clusters::SeedSearch search_;
  bool has_begun_ = false;
  std::optional<std::pair<Strategy, clusters::Reach>> known_;
};

/// Why the clusters cannot take the workspace's present question, if they cannot.
[[nodiscard]] Refusable<clusters::Seeding> seeding_of(Workspace& space);

}  // namespace oddsmith
