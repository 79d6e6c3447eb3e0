#pragma once

#include "read/network/graph.hpp"

/// What is left of a network's columns once its problem is posed.
namespace oddsmith::network {

/// As much of the problem as decides which columns could bear on it.
struct Bearing {
  bool chooses_nodes = false;
  bool has_targets = true;
  bool searches = true;  ///< False if a given plan is scored.
  bool has_thresholds = false;
  const Column* presumed_probabilities = nullptr;  ///< Set if no flag named them.
};

/// Throws: Error for a column that is not used, but looks as if it changes the answer.
void doubt_unread_columns(const Graph& graph, const Bearing& bearing);

/// The names of the columns of the network and of all tables that were read with it, once each.
[[nodiscard]] ColumnUse column_use(const Graph& graph);

}  // namespace oddsmith::network
