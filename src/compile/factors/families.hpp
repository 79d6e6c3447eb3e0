#pragma once

#include <cstdint>
#include <vector>

#include "compile/general/problem.hpp"

namespace oddsmith {

/// The nodes of an acyclic formula, in sets that each become one discrete variable.
struct Families {
  /// Each after those that it depends on. A family is a decision, the constant, some outcomes of a
  /// random variable, or up to 64 atoms.
  std::vector<std::vector<NodeId>> members;
  /// By random variable: whether it is in no family, because the rules of just one family use it,
  /// and use no other such variable beside it.
  std::vector<bool> is_private;
};

/// With `merge_heads`, the heads of an annotated disjunction share a family where that keeps the
/// families acyclic.
[[nodiscard]] Families find_families(const GeneralProblem& problem, bool merge_heads);

}  // namespace oddsmith
