#pragma once

#include <span>
#include <vector>

#include "compile/compiled.hpp"
#include "compile/settings.hpp"
#include "model/dependencies.hpp"
#include "model/model.hpp"

namespace oddsmith {

/// What a general compiler is asked for: some events of a simplified model, given its evidence.
struct GeneralProblem {
  GeneralProblem(const Model& its_model, std::span<const Literal> its_events, const Limits& limits);

  const Model& model;
  const Formula& formula;
  std::span<const Literal> events;
  std::vector<Literal> roots;  ///< The events, and then the evidence.
  Dependencies dependencies;
  bool cyclic = false;
  bool has_decisions = false;
};

/// Fills in what the rules tell of the events: their shape, and the decisions that they depend on.
void record_structure(const GeneralProblem& problem, Compiled& compiled);

/// The coin that stands for a decision.
[[nodiscard]] inline Coin decision_coin(std::uint32_t decision) {
  return {{decision}, {{0, 1}, {1, 0}}};
}

/// Decisions and random variables (as their first outcomes), from the top of a diagram down.
using LeafOrder = std::vector<NodeId>;

/// The order of the given kind or, for `automatic`, one of each kind with the narrowest first.
[[nodiscard]] std::vector<LeafOrder> leaf_orders(const GeneralProblem& problem,
                                                 const CompileSettings& settings,
                                                 const Limits& limits);

/// A node of a tree decomposition of the rules, with the leaves that belong to it alone.
struct LeafBag {
  LeafOrder leaves;
  std::size_t parent = 0;  ///< A later bag. The last bag is the root.
};

[[nodiscard]] std::vector<LeafBag> leaf_bags(const GeneralProblem& problem, std::uint64_t seed,
                                             const Limits& limits);

}  // namespace oddsmith
