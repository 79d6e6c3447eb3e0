#pragma once

#include <span>

#include "read/network/columns/columns.hpp"
#include "read/network/graph.hpp"
#include "read/problem/task.hpp"
#include "read/table/text.hpp"

namespace oddsmith {

/// The problem's network with its direction settled, its repeated rows dealt with and its tables
/// joined on. Throws: Error.
[[nodiscard]] network::Graph load_network(NetworkTask task, const NetworkProblem& problem,
                                          std::span<const Scenario> scenarios,
                                          const Limits& limits);

/// For a graph whose problem has been posed.
/// Throws: Error for a column that is unused, but looks as if it changes the answer.
[[nodiscard]] InputColumns account_for_columns(const NetworkProblem& problem,
                                               const network::Graph& graph, bool chooses_nodes);

/// Both throw a usage Error.
[[nodiscard]] table::Decimal decimal_mark(const NetworkInput& input);
[[nodiscard]] network::ColumnRules column_rules(const NetworkInput& input);

}  // namespace oddsmith
