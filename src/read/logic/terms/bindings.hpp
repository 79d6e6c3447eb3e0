#pragma once

#include <span>
#include <utility>
#include <vector>

#include "read/logic/terms/fault.hpp"
#include "read/logic/terms/terms.hpp"

namespace oddsmith::logic {

/// The values of the variables of one clause instance, and the operations on terms that read or
/// set them. There is no trail: to backtrack, restore a copy of `values()`. Nothing recurses, and
/// ground subterms cost nothing.
///
/// A *local* term uses the variables of these bindings. A *normal* term stands alone, with its
/// variables numbered from 0 in order of appearance, so that variants are equal.
class Bindings {
 public:
  Bindings(Terms& terms, Meter& meter) : terms_(&terms), meter_(&meter) {}

  void reset(std::uint32_t variables) { values_.assign(variables, no_term); }
  void restore(std::span<const Term> values) { values_.assign(values.begin(), values.end()); }
  [[nodiscard]] std::span<const Term> values() const { return values_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
  Term fresh() {
    values_.push_back(no_term);
    return variable(size() - 1);
  }

  /// Follows bound variables to an unbound one or to a term that is no variable.
  [[nodiscard]] Term follow(Term term) const {
    while (is_variable(term) && values_[number_of(term)] != no_term) {
      term = values_[number_of(term)];
    }
    return term;
  }

  /// A failure may leave some variables bound. Throws: Fault if a term would contain itself.
  bool unify(Term left, Term right);
  /// Unifies the arguments of a local term with those of a term that stands alone, whose variables
  /// are renamed apart. Requires: equal arities.
  bool unify_arguments(Term local, Term foreign);

  /// The local term with every bound variable replaced by its value.
  Term resolve(Term term);
  /// As `resolve`, but the result is normal.
  Term normal(Term term) { return normal(terms_->name(term), term); }
  /// As `normal`, with the functor replaced by `name`.
  Term normal(Term name, Term term);
  /// A local copy, with fresh variables, of a term that stands alone.
  Term import(Term foreign) { return shift(foreign, size()); }

 private:
  struct Open {
    Term term;
    std::uint32_t next;
  };

  template <class Replace>
  Term rebuild(Term name, Term term, bool follows, Replace replace);
  Term shift(Term foreign, std::uint32_t offset);
  void bind(Term unbound, Term value);

  Terms* terms_;
  Meter* meter_;
  std::vector<Term> values_;
  // Scratch space, kept to avoid allocation.
  std::vector<Open> open_;
  std::vector<Term> built_;
  std::vector<Term> renamed_;
  std::vector<std::uint32_t> touched_;
  std::vector<std::pair<Term, Term>> pairs_;
};

}  // namespace oddsmith::logic
