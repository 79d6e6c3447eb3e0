#pragma once

#include <vector>

#include "compile/general/problem.hpp"
#include "compile/settings.hpp"

namespace oddsmith {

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
