#pragma once

#include <algorithm>

#include "model/belief_network.hpp"
#include "model/tunable.hpp"
#include "oddsmith/inference.hpp"
#include "solve/job.hpp"
#include "support/refusal.hpp"
#include "support/wide.hpp"

/// What is asked of a model without decisions. Where the evidence is impossible, these functions
/// say so and leave the error to their caller. All throw LimitReached.
namespace oddsmith::inference {

/// What is known exactly so far.
struct Known {
  explicit Known(std::size_t queries) : chances(queries) {}

  std::vector<std::optional<Wide>> chances;
  std::optional<Wide> evidence;

  [[nodiscard]] bool is_impossible() const { return evidence && evidence->is_zero(); }
  [[nodiscard]] bool is_complete() const {
    return is_impossible() || (evidence && std::ranges::all_of(chances, [](const auto& each) {
                                 return each.has_value();
                               }));
  }
};

/// With an event for each query. Nothing if the program has cycles, or a table would be too large.
/// Requires: it is simplified.
[[nodiscard]] std::optional<BeliefNetwork> query_tables(const Model& model, const Limits& limits);

/// Adds what it can: for all events together, or else for each apart.
void infer_beliefs(const BeliefNetwork& network, const Job& job, const Limits& limits,
                   Known& known);

/// Likewise for a program. Returns the obstacle, if one remains.
[[nodiscard]] std::optional<Refusal> infer_program(const Model& model, const Job& job,
                                                   const Limits& limits, Known& known);

/// Throws: Error if there is an obstacle, or the evidence is
/// impossible.
[[nodiscard]] Known infer_exactly(const Model& model, const Job& job);

/// Bounds what is not known, in the time that is left. An `effort` of 1 takes about three seconds.
/// `tables` is null, or the network that the program was written from. Requires: the program is
/// simplified.
[[nodiscard]] Posteriors infer_roughly(const Model& model, const BeliefNetwork* tables,
                                       const Known& known, double effort, const Job& job);

/// By world and event. Nothing if that would take too long, and no world if its evidence is
/// impossible.
using Draws = std::vector<std::vector<bool>>;
[[nodiscard]] std::optional<Draws> draw_beliefs(const BeliefNetwork& network, std::size_t count,
                                                const Job& job);
/// By world and query. Throws: Error if the evidence is impossible.
[[nodiscard]] Draws draw_program(const Model& model, std::size_t count, const Job& job);

/// The likeliest case of some events, with all but its `assignment`.
struct Case {
  std::vector<bool> holds;  ///< By event.
  Likeliest summary;        ///< Its status is `infeasible` if the evidence is impossible.
};

/// With `is_whole`, the events say all that there is to say of a world. Throws: Error.
[[nodiscard]] Case likeliest_case(BeliefNetwork network, bool is_whole, const Job& job);
/// Likewise for the queries of a program.
[[nodiscard]] Case likeliest_case(const Model& model, bool is_whole, const Job& job);

/// Sets the probabilities of the clauses, and returns all but the parameters and the program.
/// Throws: Error.
[[nodiscard]] Learned learn(const Model& model, std::span<TunableClause> clauses,
                            std::span<const Example> examples, const Learning& learning,
                            const Job& job);

}  // namespace oddsmith::inference
