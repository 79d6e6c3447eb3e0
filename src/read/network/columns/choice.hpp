#pragma once

#include <string>

#include "read/network/graph.hpp"

/// The further columns of a plan, a list or a table of pairs, whose rows are the edges of `table`.
namespace oddsmith::network {

/// Drops the rows that a column such as `chosen` leaves out.
/// Throws: Error for another column of yes and no, which may do the same.
void obey_choice(Graph& table);

/// The column with the weights of pairs: the one that is `named`, else one called weight, else
/// none. Throws: Error if another column of numbers, which is no attribute of the `network`, may be
/// it.
[[nodiscard]] const Column* pair_weights(const Graph& table, const std::string& named,
                                         const Graph& network);

/// Throws: Error if a list of targets has weights, which only a table of nodes can give.
void doubt_target_weights(const Graph& table);

}  // namespace oddsmith::network
