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

/// Part of a policy: the decisions from one arc of the root on.
struct Move {
  std::uint32_t root_arc;
  std::size_t root_histories;  ///< How many histories the observations since that arc make,
  std::size_t history;         ///< and which of them this is.
  VariableId variable;
  std::uint32_t choice;
};

struct FrontResult {
  bool is_exact = true;  ///< No front was cut short, so there is no better policy than this one.
  bool is_found = false;
  double objective = 0;
  std::vector<Move> moves;
};

/// Seeks the best policy that meets the floors. Going up from the leaves, it keeps for each state
/// the totals that no others dominate and that no price rules out; of those, at most `width`, the
/// nearest to the relaxation's mixture.
[[nodiscard]] FrontResult search_fronts(const Graph& graph, const Totals& floors,
                                        const Relaxation& relaxation, std::size_t width,
                                        const Search& search);

}  // namespace oddsmith::policy
