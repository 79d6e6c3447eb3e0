#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "methods/reference/cp/covers.hpp"
#include "methods/reference/cp/score.hpp"
#include "methods/reference/mip/equations.hpp"
#include "model/incumbent.hpp"

namespace oddsmith::cp {

/// form ≥ floor, or the objective, whose floor rises with each solution.
struct Sum {
  const Form* form;
  double floor;
  /// For the SCMD propagator. Without it, the sum is `total` over the problem's equations.
  std::shared_ptr<const Score> score = {};
  mip::Affine total = {};

  /// Redundant: if the decision takes the value, this total reaches the floor too.
  struct Case {
    std::uint32_t decision;
    bool value;
    mip::Affine total;
  };
  std::vector<Case> cases = {};
};

struct Branching {
  std::vector<std::uint32_t> order;    ///< All decisions; the first open one is taken, unless:
  std::shared_ptr<const Score> guide;  ///< the one with the largest or smallest derivative of this,
  std::optional<std::uint64_t> seed;   ///< or a random one.
  std::uint8_t value = 1;
};

/// All that the constraint solver needs, free of its types: it lives in a module.
struct Problem {
  std::optional<Sum> objective;  ///< Without one, every solution is wanted.
  std::vector<Sum> rows;
  std::optional<mip::Equations> equations;
  std::shared_ptr<const Covers> covers;  ///< If set, the true decisions are a frequent itemset.
  int min_support = 0;
  Branching branching;
  std::function<void(const Strategy&)> on_solution;  ///< Offers it to the incumbent.
};

/// Searches until the incumbent is settled or, without an objective, to the end.
/// Throws: LimitReached.
using SearchEntry = void(const Problem& problem, Incumbent& incumbent, const Limits& limits);

}  // namespace oddsmith::cp
