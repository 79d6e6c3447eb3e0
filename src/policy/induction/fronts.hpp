#pragma once

#include <optional>

#include "policy/induction/prices.hpp"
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

struct FrontResult {
  bool is_exact = true;  ///< No front was cut short, so there is no better policy than this one.
  bool is_found = false;
  double objective = 0;
};

/// Seeks the best policy that meets the floors. Going up from the leaves, it keeps for each state
/// the totals that no others dominate and that no price rules out; of those, at most `width`, the
/// nearest to the relaxation's mixture. What it finds is added to `policy`, at one of `links` for
/// each arc of the root.
[[nodiscard]] FrontResult search_fronts(const Graph& graph, const Totals& floors,
                                        const Relaxation& relaxation, std::size_t width,
                                        const Search& search, Policy& policy,
                                        std::span<const std::uint32_t> links);

}  // namespace oddsmith::policy
