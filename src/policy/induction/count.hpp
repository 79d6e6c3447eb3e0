#pragma once

#include "policy/induction/graph.hpp"

namespace oddsmith::policy {

/// The number of policies that meet every row, in decimal. The work grows with the number of
/// different probabilities that policies reach, and not with the number of policies.
[[nodiscard]] std::string count_policies(const Graph& graph, const Search& search);

}  // namespace oddsmith::policy
