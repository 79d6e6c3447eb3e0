#pragma once

#include <span>

#include "methods/fronts/layout.hpp"
#include "methods/search.hpp"
#include "model/goal.hpp"
#include "model/incumbent.hpp"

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

}  // namespace oddsmith::fronts
