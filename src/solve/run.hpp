#pragma once

#include <functional>
#include <memory>
#include <string>

#include "oddsmith/network.hpp"
#include "solve/reuse/carryover.hpp"
#include "solve/workspace.hpp"

namespace oddsmith {

/// How a search gave up control.
enum class Ending : std::uint8_t {
  done,    ///< It has proved its answer, or has no more to try.
  paused,  ///< Its slice is over. Another call goes on, or starts again from the incumbent.
};

/// A method at work on a run. It is given a time slice, in the units of `Limits::spend`, and may
/// yet decline. Throws: LimitReached.
using Search = std::function<Refusable<Ending>(double work)>;

using Collector = std::function<void(const Strategy&)>;

/// One question, and what all the methods that work on it share.
class Run {
 public:
  Run(Workspace& its_space, const Slice& its_slice);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  [[nodiscard]] const Problem& problem() const { return space.problem(); }
  [[nodiscard]] const Tuning& tuning() const { return space.job.tuning(); }

  /// Makes it the circuit that is searched, and that checks the result.
  /// Throws: Error if the evidence is impossible.
  SearchJob& use(const SharedCircuit& circuit);
  /// Likewise for that of the settings, unless the run has one.
  Refusable<SearchJob*> on_circuit();

  /// Names the method at work. The reason is kept only if `auto` picked it.
  void announce(std::string_view name, std::string_view why = "");
  void add_reason(std::string_view more);

  Workspace& space;
  Slice slice;
  Limits limits;
  Trader trader;
  Incumbent incumbent;
  std::vector<Strategy> starts;  ///< To set out from, if they are feasible.
  Collector collector;           ///< If set, it wants every feasible strategy.

  std::optional<SearchJob> job;
  /// A run has something to report once it has this, or an estimate.
  std::shared_ptr<Evaluator> evaluator;
  std::optional<Worth> estimate;  ///< From samples: of the weight that the incumbent reaches.
  /// What the search's rounding is in proportion to, if that is more than the terms that it added.
  double magnitude = 0;
  /// For a method that may have more to tell once it is stopped.
  std::function<void()> epilogue;
  /// For one that can prove a strategy feasible whose probabilities are out of reach. It checks the
  /// proof, and returns whether there was time to.
  std::function<bool(const Strategy&)> check_proof;

  Stop stop = Stop::none;
  std::string method;
  std::string reason;
};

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

/// Why no circuit is to be expected of a network, judged from its size and width alone.
[[nodiscard]] std::optional<Refusal> circuit_obstacle(Workspace& space);

}  // namespace oddsmith
