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

[[nodiscard]] inline bool is_done(const Refusable<Ending>& ending) {
  return ending && *ending == Ending::done;
}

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
  [[nodiscard]] bool must_pause() const { return until_pause.seconds_left() == 0; }
  /// Of the incumbent, as the user counts it.
  [[nodiscard]] double present_gap() const;

  Workspace& space;
  Slice slice;
  Limits limits;
  /// Time slices end with these at the latest, unless the certain bound gets below `pause_above`.
  Limits until_pause;
  double pause_above = -unlimited;
  Trader trader;
  Incumbent incumbent;
  std::vector<Strategy> starts;  ///< To set out from, if they are feasible.
  Collector collector;           ///< If set, it wants every feasible strategy.
  std::optional<double> gap;     ///< At which the search may stop.
  /// For a network file, whose gaps are on the gain: the objective with nothing chosen.
  std::optional<double> baseline;

  std::optional<SearchJob> job;
  /// A run has something to report once it has this, or an estimate.
  std::shared_ptr<Evaluator> evaluator;
  std::optional<Worth> estimate;  ///< From samples: of the weight that the incumbent reaches.
  std::optional<Gain> gain;       ///< Likewise.
  std::vector<sampling::Estimate> levels;  ///< Likewise, of the selection's requirements.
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

}  // namespace oddsmith
