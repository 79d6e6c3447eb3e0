#pragma once

#include <optional>
#include <vector>

#include "methods/clusters/cover.hpp"
#include "model/incumbent.hpp"

namespace oddsmith::clusters {

/// What a strategy is worth, exactly.
struct Reach {
  double value = 0;
  std::vector<Odds> odds;  ///< By vertex.
  double loss = 0;
};

/// Throws: Refusal if the graph is too wide even without the vertices that are certainly fed.
[[nodiscard]] Reach reach_of(const Seeding& seeding, const Strategy& strategy, std::uint64_t seed,
                             const Limits& limits);

/// How coarse the covers are. A cover leaves out the products whose chance is below its `least`.
struct Coarseness {
  double first = 1e-5;      ///< The first cover's `least`.
  double step = 30;         ///< What divides it for each further cover.
  double looseness = 0.03;  ///< How far, relatively, a cover may overrate the first strategy.
  /// Covers are refined once evaluations in vain have taken this many times as much work as the
  /// rest.
  double patience = 2;
};

/// Branch and bound on a cover, with each strategy that the cover cannot rule out evaluated
/// exactly.
class SeedSearch {
 public:
  /// The arguments outlive the search.
  SeedSearch(const Seeding& seeding, const ClusterCompiler& compiler, const SearchContext& context,
             const Coarseness& coarseness = {});

  /// Offers a first strategy, found from `start`, which costs at most `capacity`.
  /// Throws: Refusal if no cover is both tight and small, or the value is too small beside the
  /// total weight for a cover's precision; LimitReached.
  void begin(double capacity, Strategy start, Incumbent& incumbent, const Limits& limits);

  /// Settles the incumbent that `begin` made. Throws: as `reach_of`; LimitReached.
  void finish(double capacity, Incumbent& incumbent, const Limits& limits);

  /// The finest cover so far, or null.
  [[nodiscard]] Cover* cover() const { return cover_.get(); }
  /// These two need a call of `begin` that has not thrown.
  [[nodiscard]] const Strategy& best() const { return best_; }
  [[nodiscard]] const Reach& best_reach() const { return best_reach_; }

 private:
  class Judge;

  /// Returns false, and keeps the cover, if there is no finer one of at most `most_pairs`.
  bool refine(std::size_t most_pairs, const Limits& limits);
  /// Returns the value of a strategy that a bound has `rated`.
  double offer(const Strategy& strategy, double rated, Incumbent& incumbent, const Limits& limits);
  void drop_idle_seeds(const Limits& limits);

  const Seeding& seeding_;
  const ClusterCompiler& compiler_;
  const SearchContext& context_;
  Coarseness coarseness_;
  double total_weight_;
  std::optional<double> next_least_;
  std::size_t refused_pairs_ = 0;  // The next cover is known to need more than these.
  std::unique_ptr<Cover> cover_;
  double cover_work_ = 0;  // That it took to build.
  Strategy best_;
  Reach best_reach_;
};

}  // namespace oddsmith::clusters
