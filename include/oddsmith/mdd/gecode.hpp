#pragma once

#include <gecode/int.hh>
#include <gecode/set.hh>

#include "oddsmith/mdd/build.hpp"
#include "oddsmith/mdd/indexed.hpp"
#include "oddsmith/mdd/sampler.hpp"

/// Constraints over diagrams for any Gecode model; link `oddsmith::mdd_gecode`. Arguments that do
/// not fit throw a usage Error, and those that need too large a diagram a limit Error. A variable
/// may occur twice, at the price of arc consistency.
namespace oddsmith::gecode {

/// `x` is a row of the table. GAC-4R; arc consistent.
void row(Gecode::Home home, const Gecode::IntVarArgs& x, const Table& table);

/// `x` is the values along a path. MDD4R; arc consistent.
void path(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram);

enum class CostMethod : std::uint8_t {
  automatic,
  bounds,        ///< Cost-MDD4R. Arc consistent for IRT_LQ and IRT_GQ.
  intersection,  ///< MDD4R on a diagram that also counts the cost. Always arc consistent.
};

/// `x` is a path whose cost stands in `relation` (IRT_LQ, IRT_GQ or IRT_EQ) to `total`.
/// Requires: whole costs.
void path_cost(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
               Gecode::IntRelType relation, const Gecode::IntVar& total,
               CostMethod method = CostMethod::automatic);

enum class SoftMethod : std::uint8_t { automatic, shortest_path, cost, intersection };

/// `x` differs from some path in at most `changes` places. Every method is arc consistent.
void soft_path(Gecode::Home home, const Gecode::IntVarArgs& x, const Diagram& diagram,
               const Gecode::IntVar& changes, SoftMethod method = SoftMethod::automatic);

/// The positions, from 0, at which a path has some mark, and its values there.
struct Marked {
  Gecode::SetVar positions;
  Gecode::SetVar values;
};

/// `x` is a path, and `marked[k]` describes its arcs that have bit k in their `marks`.
/// Requires: at most 64 of them, and that no node has two arcs with one value.
void path_channel(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
                  const std::vector<Marked>& marked);

/// Allen's relations of an event to an interval. Join them with `|`.
namespace allen {
inline constexpr unsigned before = 1, meets = 2, overlaps = 4, starts = 8, during = 16,
                          finishes = 32, equals = 64, after = 128, met_by = 256,
                          overlapped_by = 512, started_by = 1024, contains = 2048,
                          finished_by = 4096;
}  // namespace allen

/// The events that stand in one of the `relations` to the interval from `start` to a later `end`.
struct Window {
  unsigned relations;
  int start;
  int end;
  Marked events;
};

/// Events that follow each other without a gap, from time 0.
struct Timeline {
  std::map<int, int> durations;  ///< By event. One of 0 is padding, and stands in no relation.
  Gecode::IntVar length;         ///< When the last event ends.
  std::optional<Diagram> orders = {};  ///< The sequences allowed, if not all.
};

enum class AllenModel : std::uint8_t { diagram, scheduling };

/// `x` is a sequence of the timeline's events, and each window holds those that it asks for.
void allen_windows(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Timeline& timeline,
                   const std::vector<Window>& windows, AllenModel model = AllenModel::diagram);

/// `x` has this mean, and `deviation` is the sum of |x[i] - mean|^power.
void dispersion(const Gecode::Home& home, const Gecode::IntVarArgs& x, int mean, int power,
                const Gecode::IntVar& deviation, CostMethod method = CostMethod::automatic);

/// Inclusive bounds on a probability, which are met but for rounding.
struct Likelihood {
  double least = 0;
  double most = 1;
};

/// `x` is a path, and the product of its values' probabilities is within the bounds. As for
/// `mdd::Sampler`, a value or a transition that `chances` leaves out has probability 0.
void path_probability(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
                      const mdd::Independent& chances, Likelihood bounds);
void path_probability(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
                      const mdd::MarkovChain& chances, Likelihood bounds);

/// The values of `x` are among those of `chances`, their probabilities multiply to within the
/// bounds, and they add up to `sum`, which is the mean times their number.
void pmf(const Gecode::Home& home, const Gecode::IntVarArgs& x, const mdd::Pmf& chances,
         const Gecode::IntVar& sum, Likelihood bounds);

}  // namespace oddsmith::gecode
