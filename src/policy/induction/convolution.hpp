#pragma once

#include <optional>

#include "policy/model/problem.hpp"

namespace oddsmith::policy {

struct Convolved {
  double probability;
  std::size_t work;  ///< In multiplications.
};

/// The chance of a linear inequality in several random variables, from the distribution of its sum.
/// Returns nothing for any other condition, and where the sum has too many values.
/// Requires: the condition has no decision, and is not constant, so that it may fail.
[[nodiscard]] std::optional<Convolved> convolve(const Problem& problem, const Expressions& store,
                                                Expr condition);

}  // namespace oddsmith::policy
