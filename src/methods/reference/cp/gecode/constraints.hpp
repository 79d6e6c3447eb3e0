#pragma once

#include <gecode/float.hh>
#include <gecode/int.hh>

#include <memory>

#include "methods/reference/cp/covers.hpp"
#include "methods/reference/cp/problem.hpp"
#include "methods/reference/cp/score.hpp"

namespace oddsmith::cp {

enum class Sign : std::uint8_t { plus, minus };

/// The stochastic constraint on monotonic distributions: ±value = score(decisions). It prunes the
/// decisions by the lower bound of that side, and lowers its upper bound. With `minus` it only
/// supplements one with `plus`, which alone sets the value: their roundings could differ.
void scmd(Gecode::Home home, const Gecode::BoolVarArgs& decisions,
          std::shared_ptr<const Score> score, const Gecode::FloatVar& value,
          Sign sign = Sign::plus);

/// Branches on the open decision with the largest derivative, true first, or if `value` is 0 on
/// that with the smallest, false first.
void branch_on_derivatives(Gecode::Home home, const Gecode::BoolVarArgs& decisions,
                           std::shared_ptr<const Score> score, std::uint8_t value);

/// support = the number of transactions that hold all the true items.
void cover_size(Gecode::Home home, const Gecode::BoolVarArgs& items,
                std::shared_ptr<const Covers> covers, const Gecode::IntVar& support);

/// Posts an OBDD's equations as Gecode's own constraints on float variables.
class Decomposition {
 public:
  /// `limits` must outlive the space and its copies.
  Decomposition(Gecode::Space& home, const Gecode::BoolVarArgs& decisions,
                const mip::Equations& equations, const Limits& limits);

  /// Posts sum ≥ `floor`, with the sum's redundant cases.
  void post(const Sum& sum, const Gecode::FloatVar& floor);

 private:
  Gecode::FloatVar variable_for(const mip::Affine& affine, double slack = 0, bool is_total = false);

  Gecode::Space& home_;
  const Gecode::BoolVarArgs& decisions_;
  const mip::Equations& equations_;
  const Limits& limits_;
  Gecode::FloatVarArgs variables_;
};

}  // namespace oddsmith::cp
