#pragma once

#include <vector>

#include "read/problem/pose.hpp"

namespace oddsmith {

/// A link, with its chances before and after its item is chosen.
struct ItemLink {
  Network::Link ends;
  std::uint32_t item;
  double chance;
  double raised;
};

/// The links of the graph's edges, which are their items. An edge makes two if its chance differs
/// by direction. Adds to the graph's notes. Throws: Error, naming the row, for what is no
/// probability.
[[nodiscard]] std::vector<ItemLink> make_links(NetworkTask task, const NetworkProblem& problem,
                                               network::Graph& graph, const Limits& limits);

}  // namespace oddsmith
