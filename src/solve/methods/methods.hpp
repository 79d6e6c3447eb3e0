#pragma once

#include <span>
#include <string>
#include <string_view>

#include "solve/run.hpp"

namespace oddsmith {

/// A way to optimise, which takes programs and networks alike.
struct Method {
  std::string_view name;
  std::string_view summary;
  /// Builds what the method needs for a run, or says why it cannot take it. Throws: LimitReached.
  Refusable<Search> (*fit)(Run&);
};

[[nodiscard]] std::span<const Method> methods();

/// Throws: a usage Error that lists the methods.
[[nodiscard]] const Method& find_method(std::string_view name);

/// One line for each method: its name and what it is for.
[[nodiscard]] std::string method_summaries();

// circuit.cpp
Refusable<Search> fit_fronts(Run& run);
Refusable<Search> fit_sources(Run& run);
Refusable<Search> fit_edges(Run& run);
Refusable<Search> fit_branch_and_bound(Run& run);
Refusable<Search> fit_thresholds(Run& run);
/// Passes every feasible strategy to the run's collector. Requires: the run has its circuit.
[[nodiscard]] Search list_strategies(Run& run);

// clusters.cpp, elimination.cpp and sampling.cpp
Refusable<Search> fit_elimination(Run& run);
Refusable<Search> fit_clusters(Run& run);
Refusable<Search> fit_sampling(Run& run);
/// Makes a sampled plan the incumbent. Its bound is on the objective, less the constant.
void record_estimate(Run& run, const sampling::Answer& answer);

// pipeline.cpp and incremental.cpp: the papers' methods. The first goes by the method's name.
Refusable<Search> fit_cp(Run& run);
Refusable<Search> fit_mip(Run& run);
Refusable<Search> fit_exhaustive(Run& run);
Refusable<Search> fit_dfs(Run& run);
Refusable<Search> fit_incremental(Run& run);
Refusable<Search> fit_lazy(Run& run);

/// For a search that runs to its end in one go, and may unwind with a refusal.
template <class Work>
[[nodiscard]] Search in_one_go(Work work) {
  return [work](double /*work*/) {
    return refusable([&] {
      work();
      return Ending::done;
    });
  };
}

}  // namespace oddsmith
