#pragma once

#include <gecode/float.hh>
#include <gecode/int.hh>

#include "methods/reference/cp/problem.hpp"

namespace oddsmith::cp {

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
