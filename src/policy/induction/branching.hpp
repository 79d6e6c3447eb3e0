#pragma once

#include "policy/induction/graph.hpp"

namespace oddsmith::policy {

/// Finds the best policy of the graph, or proves that there is none.
void branch_and_price(const Graph& graph, const Search& search);

}  // namespace oddsmith::policy
