#pragma once

#include <cstdint>
#include <gecode/float.hh>
#include <gecode/int.hh>
#include <vector>

#include "oddsmith/expectation.hpp"

/// Constraints for any Gecode model; link `oddsmith::gecode`. `decisions` has one variable for each
/// of the expectation's decisions. A wrong size or item throws a usage Error.
namespace oddsmith::gecode {

/// The stochastic constraint on monotonic distributions. Bounds are inclusive, but for rounding,
/// a relative 1e-13. Where all weights have one sign, exactly the values without support are
/// pruned.
void at_least(const Gecode::Home& home, const Gecode::BoolVarArgs& decisions,
              const Expectation& expectation, double bound);
void at_most(const Gecode::Home& home, const Gecode::BoolVarArgs& decisions,
             const Expectation& expectation, double bound);

/// `value` is the expectation, so that it can be optimised. Both its bounds prune the decisions.
void equals(Gecode::Home home, const Gecode::BoolVarArgs& decisions, const Expectation& expectation,
            const Gecode::FloatVar& value);

/// Branches on the decision with the largest derivative, true first, or on that with the smallest,
/// false first.
void branch_on_derivatives(const Gecode::Home& home, const Gecode::BoolVarArgs& decisions,
                           const Expectation& expectation, bool true_first = true);

/// `support` is the number of transactions that hold all the true `items`. A transaction lists
/// positions in `items`.
void cover_size(const Gecode::Home& home, const Gecode::BoolVarArgs& items,
                const std::vector<std::vector<std::uint32_t>>& transactions,
                const Gecode::IntVar& support);

}  // namespace oddsmith::gecode
