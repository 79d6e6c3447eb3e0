#pragma once

#include <span>

#include "methods/fronts/layout.hpp"
#include "methods/search.hpp"
#include "model/goal.hpp"
#include "model/incumbent.hpp"
#include "model/network/network.hpp"

namespace oddsmith::fronts {

/// Maximises one sum over a network's events and decisions by dynamic programming on fronts of
/// undominated state vectors, relaxed at first and refined until the bound meets the incumbent.
/// docs/methods.md gives the argument.
class Search {
 public:
  /// Throws: Refusal if the network is too wide.
  Search(const Network& network, Form objective, const Goal& goal, const SearchContext& context);

  /// Searches the strategies that keep `rows`, which must speak of decisions alone.
  /// Throws: LimitReached.
  void run(std::span<const Row> rows, Incumbent& incumbent) const;

 private:
  const Network& network_;
  Form objective_;
  std::size_t decision_count_;
  const SearchContext& context_;
  Layout layout_;
};

/// Whether events occur in the objective alone, or in one row alone.
[[nodiscard]] bool has_one_uncertain_sum(const Goal& goal);

/// Solves such a goal. Where the events are in a row, it asks again and again whether that row can
/// be kept with the objective above some level, and bisects on the level.
/// Throws: Refusal if the network is too wide; LimitReached.
void solve(const Network& network, const Goal& goal, const SearchContext& context,
           Incumbent& incumbent);

}  // namespace oddsmith::fronts
