#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "compile/compiled.hpp"
#include "compile/settings.hpp"
#include "model/goal.hpp"
#include "model/incumbent.hpp"
#include "support/limits.hpp"
#include "support/workers.hpp"

namespace oddsmith {

enum class Usage : std::uint8_t { automatic, on, off };

struct SearchSettings {
  bool vector = true;        ///< Whether to use the processor's vector instructions.
  std::size_t beam = 8;      ///< Vectors kept for each cost when the fronts look for an incumbent.
  double first_slack = 0.5;  ///< The fronts' first tolerance, as a share of the largest weight.
  double shrink = 0.5;       ///< What the tolerance is multiplied by after each pass.
  double grain = 1;          ///< A factor on the least work that is split between threads.
  std::size_t first_entries = 64;  ///< Of the tables that bound a first search by elimination.
  Usage sieve = Usage::automatic;
  Usage pricing = Usage::automatic;
  Usage lifting = Usage::automatic;
};

/// What every search works with, besides its problem.
struct SearchContext {
  const CompileSettings& compile;
  const SearchSettings& settings;
  const Limits& limits;
  Workers& workers;

  [[nodiscard]] SearchContext within(const Limits& other) const {
    return {compile, settings, other, workers};
  }
};

/// One search of a circuit.
struct SearchJob {
  const Compiled& compiled;
  const Goal& goal;
  SearchContext context;
  Incumbent& incumbent;
};

/// Looks for a good strategy in a few dozen sweeps, by flipping many promising decisions at a time.
/// It serves problems so large that a search's first dive, one sweep a decision, would take long.
/// Throws: LimitReached.
void improve_greedily(SearchJob& job);

/// Makes those decisions false that the strategy is as good and as feasible without, so that a tie
/// is not spent on useless ones. Stops early, with the strategy no worse, at a limit.
void trim(const SearchJob& job, Strategy& strategy);

/// Offers the job one strategy, if it is feasible, and returns whether it is.
bool offer_if_feasible(SearchJob& job, const Strategy& strategy);
/// Likewise, where its events' probabilities are already known.
void offer_if_feasible(SearchJob& job, const Strategy& strategy, std::span<const double> chances);

/// For a network with probabilities in several sums. It adds each uncertain row's surplus to the
/// objective at a price, which no feasible strategy loses by, and maximises that by fronts. Each
/// round gives a bound and perhaps a feasible strategy. Throws: Refusal; LimitReached.
void bound_by_pricing_rows(SearchJob job);

/// Depth-first branch and bound in numbers that do not underflow, for the rare problem that doubles
/// misjudge. Its bounds are simple, so it may come close to enumeration. `is_feasible` has the last
/// word on each strategy. `best` is a feasible strategy or nothing, and is only ever improved.
/// Throws: LimitReached.
void search_wide_range(const Compiled& compiled, const Goal& goal,
                       const std::function<bool(const Strategy&)>& is_feasible,
                       std::optional<Strategy>& best, const Limits& limits);

}  // namespace oddsmith
