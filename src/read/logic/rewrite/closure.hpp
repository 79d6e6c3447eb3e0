#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "read/logic/rewrite/rules.hpp"

namespace oddsmith::logic {

/// A linearly recursive predicate, taken apart as
///
///     p(R, M) :- base(R, M).
///     p(R, A) :- step(A, B), p(R, B).
///
/// The riders R pass through the recursion untouched; the other arguments are the movers. The heads
/// of `base` and `step` are tuples, and each step is a relation.
struct Closure {
  PredicateId predicate;
  std::vector<std::uint32_t> riders;
  std::vector<std::uint32_t> movers;
  Rules base;
  Rules step;
  bool transitive =
      false;  ///< base(R, M) is step(M, R): p is the transitive closure of one relation.
  bool reflexive = false;  ///< A base rule is p(X, X), so that p is no relation.
  /// The clauses of p, if taking it apart removed a double recursion or a redundant test.
  std::optional<Rules> simplified;
};

/// Requires: the program has been analysed.
[[nodiscard]] std::optional<Closure> as_closure(Program& program, RuleAlgebra& algebra,
                                                PredicateId predicate);

/// The side of a closure that a use of it selects values for; it keeps the other.
enum class Side : std::uint8_t { riders, movers };

/// Makes a hidden predicate that walks a closure's steps from all the selected values at once, and
/// returns rules for the kept side in terms of it: `(C, K)` holds if some selector rule gives
/// `(C, S)` and the closure holds for S and K. C is the first `carried` arguments of the selectors,
/// whose heads are tuples; the walk is made once for each of its values.
[[nodiscard]] Rules add_reach(Program& program, RuleAlgebra& algebra, const Closure& closure,
                              Side side, const Rules& selectors, std::uint32_t carried);

}  // namespace oddsmith::logic
