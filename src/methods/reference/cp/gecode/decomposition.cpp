#include "methods/reference/cp/gecode/constraints.hpp"

#include <cmath>

namespace oddsmith::cp {
namespace {

using Gecode::FloatVar;
using Gecode::Float::FloatView;

/// Polls the limits whenever its variable changes, since one fixpoint of a large decomposition can
/// take seconds.
class Watchdog : public Gecode::UnaryPropagator<FloatView, Gecode::Float::PC_FLOAT_BND> {
 public:
  Watchdog(Gecode::Space& home, FloatView watched, const Limits& limits)
      : UnaryPropagator(home, watched), limits_(limits) {}
  Watchdog(Gecode::Space& home, Watchdog& other)
      : UnaryPropagator(home, other), limits_(other.limits_) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) Watchdog(home, *this); }

  Gecode::ExecStatus propagate(Gecode::Space& home,
                               const Gecode::ModEventDelta& /*events*/) override {
    limits_.check();
    return x0.assigned() ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

  std::size_t dispose(Gecode::Space& home) override {
    static_cast<void>(UnaryPropagator::dispose(home));
    return sizeof(*this);
  }

 private:
  const Limits& limits_;
};

/// Makes its second variable a copy of the first, and hands a bound back only if that is a real
/// step. Sums with terms of opposite sign would else narrow their inputs in billions of tiny ones.
class Valve : public Gecode::BinaryPropagator<FloatView, Gecode::Float::PC_FLOAT_BND> {
 public:
  Valve(Gecode::Space& home, FloatView original, FloatView copy)
      : BinaryPropagator(home, original, copy) {}
  Valve(Gecode::Space& home, Valve& other) : BinaryPropagator(home, other) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) Valve(home, *this); }

  Gecode::ExecStatus propagate(Gecode::Space& home,
                               const Gecode::ModEventDelta& /*events*/) override {
    GECODE_ME_CHECK(x1.gq(home, x0.min()));
    GECODE_ME_CHECK(x1.lq(home, x0.max()));
    if (x1.max() - x1.min() < 0.99 * (x0.max() - x0.min())) {
      GECODE_ME_CHECK(x0.gq(home, x1.min()));
      GECODE_ME_CHECK(x0.lq(home, x1.max()));
    }
    return x0.assigned() ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }
};

/// Gecode rounds outwards, so its bounds can lie just outside the ones that we worked out.
FloatVar within(Gecode::Space& home, mip::Interval range) {
  const double slack = 1e-12 * (std::abs(range.least) + std::abs(range.most));
  return {home, range.least - slack, range.most + slack};
}

}  // namespace

Decomposition::Decomposition(Gecode::Space& home, const Gecode::BoolVarArgs& decisions,
                             const mip::Equations& equations, const Limits& limits)
    : home_(home), decisions_(decisions), equations_(equations), limits_(limits) {
  limits.reserve(4000 * equations.definitions().size());  // The space, and a few copies.
  for (const Gecode::BoolVar& decision : decisions) {
    const FloatVar value(home, 0, 1);
    Gecode::channel(home, value, decision);
    variables_ << value;
  }
  for (const mip::Equations::Definition& definition : equations.definitions()) {
    FloatVar value = variable_for(definition.low);
    if (definition.decision != Obdd::no_decision) {
      const FloatVar low = value;
      value = within(home, definition.range);
      Gecode::ite(home, decisions[static_cast<int>(definition.decision)],
                  variable_for(definition.high), low, value);
    }
    if (variables_.size() % 64 == 0) {
      limits.check();
      static_cast<void>(new (home) Watchdog(home, value, limits));
    }
    variables_ << value;
  }
}

void Decomposition::post(const Sum& sum, const FloatVar& floor) {
  // The equations' coefficients are themselves rounded.
  const double slack = 1e-13 * sum.form->cancellation();
  Gecode::rel(home_, variable_for(sum.total, slack, true), Gecode::FRT_GQ, floor);
  for (const Sum::Case& each : sum.cases) {
    limits_.check();
    const Gecode::BoolVar holds(home_, 0, 1);
    Gecode::rel(home_, decisions_[static_cast<int>(each.decision)],
                each.value ? Gecode::IRT_EQ : Gecode::IRT_NQ, holds);
    Gecode::rel(home_, variable_for(each.total, slack, true), Gecode::FRT_GQ, floor,
                Gecode::imp(holds));
  }
}

FloatVar Decomposition::variable_for(const mip::Affine& affine, double slack, bool is_total) {
  const double constant = affine.constant + slack;
  if (affine.terms.empty()) return {home_, constant, constant};
  if (constant == 0 && affine.terms.size() == 1 && affine.terms[0].coefficient == 1)
    return variables_[static_cast<int>(affine.terms[0].variable)];
  const mip::Interval range = equations_.range(affine);
  // Where the terms cancel, the rounding of the range is in proportion to them and not to it.
  double rounding = 1e-14 * std::abs(constant);
  for (const mip::Term& term : affine.terms) rounding += 1e-14 * std::abs(term.coefficient);
  FloatVar sum = within(home_, {range.least + slack - rounding, range.most + slack + rounding});
  Gecode::FloatValArgs coefficients;
  Gecode::FloatVarArgs terms;
  for (const auto [variable, coefficient] : affine.terms) {
    coefficients << coefficient;
    FloatVar term = variables_[static_cast<int>(variable)];
    if (is_total && static_cast<int>(variable) >= decisions_.size()) {
      const FloatVar copy(home_, term.min(), term.max());
      static_cast<void>(new (home_) Valve(home_, term, copy));
      term = copy;
    }
    terms << term;
  }
  coefficients << -1.0;
  terms << sum;
  Gecode::linear(home_, coefficients, terms, Gecode::FRT_EQ, -constant);
  return sum;
}

}  // namespace oddsmith::cp
