#pragma once

#include <compare>
#include <vector>

#include "read/logic/terms/bindings.hpp"

namespace oddsmith::logic {

/// Python's arithmetic on terms: integers are exact, and floats are doubles, except that a result
/// too small for a double keeps a wider exponent instead of becoming 0.
class Arithmetic {
 public:
  /// The size of the largest integer.
  static constexpr std::size_t max_bits = 100'000;

  Arithmetic(Terms& terms, Meter& meter) : terms_(&terms), meter_(&meter) {}

  /// The number that a local term stands for. Throws: Fault.
  Term evaluate(Term expression, const Bindings& bindings);

  /// Requires: numbers.
  [[nodiscard]] long double real(Term number) const;
  [[nodiscard]] std::partial_ordering compare(Term left, Term right) const;

 private:
  struct Open {
    Term term;
    std::uint32_t next;
  };

  Term constant(Term name);
  Term unary(Term function, Term x);
  Term binary(Term function, Term x, Term y);

  Terms* terms_;
  Meter* meter_;
  std::vector<Open> open_;
  std::vector<Term> values_;
};

}  // namespace oddsmith::logic
