#pragma once

#include <memory>
#include <optional>
#include <span>

#include "policy/search.hpp"

namespace oddsmith::policy {

using StateId = std::uint32_t;

/// The objective, and then the probability of each row of the goal. Prices have the same shape.
using Totals = std::vector<double>;

struct Arc {
  StateId child;
  std::uint32_t reward;  ///< What is earned on the way; reward 0 is nothing.
  std::uint32_t choice;  ///< The position of the variable's value.
  double weight;         ///< Its probability, or 1 for a decision.
};

/// The scenario tree, with all pasts merged that leave the same problem. A policy takes one arc of
/// each decision state that it meets, and all arcs of the others. Arcs lead to higher ids, and no
/// arc leads to a breach of a hard constraint. State 0 is the root, and has no variable.
struct Graph {
  struct State {
    VariableId variable = none;
    bool is_decision = false;
    std::uint32_t first_arc = 0;
    std::uint32_t arc_count = 0;
  };

  std::size_t dimensions = 1;
  std::vector<State> states;  ///< Empty if no policy keeps the hard constraints.
  std::vector<Arc> arcs;
  std::shared_ptr<const std::vector<double>> rewards;

  [[nodiscard]] StateId size() const { return static_cast<StateId>(states.size()); }
  [[nodiscard]] std::span<const Arc> arcs_of(StateId id) const {
    return {arcs.data() + states[id].first_arc, states[id].arc_count};
  }
  [[nodiscard]] const double* reward(const Arc& arc) const {
    return rewards->data() + arc.reward * dimensions;
  }
};

/// Returns nothing if that takes more work than about `max_arcs` arcs.
[[nodiscard]] std::optional<Graph> build_graph(const Search& search, std::size_t max_arcs);

/// Finds the best policy of the graph, or proves that there is none.
void branch_and_price(const Graph& graph, const Search& search);

/// The number of policies that meet every row, in decimal. The work grows with the number of
/// different probabilities that policies reach, and not with the number of policies.
[[nodiscard]] std::string count_policies(const Graph& graph, const Search& search);

}  // namespace oddsmith::policy
