#include "read/logic/builtins/arithmetic.hpp"

#include <gmpxx.h>

#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <string>

#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

using Real = long double;

[[noreturn]] void fail(const std::string& message) { throw Fault("ArithmeticError", message); }

[[noreturn]] void fail_division() { fail("division by zero; test the divisor first"); }

[[noreturn]] void fail_size() {
  throw Fault(grounding_limit,
              "an integer needs more than " + std::to_string(Arithmetic::max_bits) + " bits");
}

[[noreturn]] void fail_unknown(const Terms& terms, Term function) {
  for (const std::string_view name :
       {"normal", "uniform", "beta", "gamma", "exponential", "poisson"}) {
    if (terms.text(terms.name(function)) == name)
      fail("distributions such as " + brief(terms, function) +
           " are not supported; split the range, and write a disjunction of its parts");
  }
  fail(brief(terms, terms.name(function)) + "/" + std::to_string(terms.arity(function)) +
       " is not a number or an arithmetic function; check its spelling and arguments");
}

mpz_class exact(const Terms& terms, Term integer) {
  if (terms.kind(integer) == Kind::big) return mpz_class(std::string(terms.text(integer)));
  return {static_cast<long>(terms.integer_value(integer))};
}

std::size_t bits(const mpz_class& value) { return mpz_sizeinbase(value.get_mpz_t(), 2); }

Term integer_term(Terms& terms, const mpz_class& value) {
  if (value.fits_slong_p()) return terms.integer(value.get_si());
  if (bits(value) > Arithmetic::max_bits) fail_size();
  return terms.big(value.get_str());
}

bool is_double(Real value) { return value == static_cast<double>(value); }

/// Applies `function` in double precision, or in the wider type where that would underflow.
template <class Function, class... Reals>
Term real_term(Terms& terms, Function function, Reals... inputs) {
  const double narrow = function(static_cast<double>(inputs)...);
  Real result = narrow;
  if (!std::isnormal(narrow) || !(is_double(inputs) && ...)) {
    result = function(inputs...);
    if (std::abs(result) >= std::numeric_limits<double>::min())
      result = static_cast<double>(result);
  }
  if (!std::isfinite(result) && (std::isfinite(inputs) && ...)) {
    fail("the result is undefined or too large for a float; check the arguments");
  }
  return terms.real(result);
}

/// The common operations on machine integers; nothing if the result needs the general code.
std::optional<std::int64_t> small_result(std::string_view op, std::int64_t x, std::int64_t y) {
  std::int64_t result = 0;
  if (op == "+" && !__builtin_add_overflow(x, y, &result)) return result;
  if (op == "-" && !__builtin_sub_overflow(x, y, &result)) return result;
  if (op == "*" && !__builtin_mul_overflow(x, y, &result)) return result;
  if (x < 0 || y <= 0) return std::nullopt;
  if (op == "//") return x / y;
  if (op == "mod") return x % y;
  return std::nullopt;
}

/// Nothing if the operation is unknown or gives a float.
std::optional<mpz_class> exact_result(std::string_view op, const mpz_class& x, const mpz_class& y) {
  mpz_class result;
  if (op == "+") return x + y;
  if (op == "-") return x - y;
  if (op == "*") return x * y;
  if (op == "/\\") return x & y;
  if (op == "\\/") return x | y;
  if (op == "xor" || op == "><") return x ^ y;
  if (op == "gcd") return gcd(x, y);
  if (const bool quotient = op == "//" || op == "div"; quotient || op == "mod" || op == "rem") {
    if (y == 0) fail_division();
    (quotient ? mpz_fdiv_q : mpz_fdiv_r)(result.get_mpz_t(), x.get_mpz_t(), y.get_mpz_t());
    return result;
  }
  if (op == "<<" || op == ">>") {
    if (y < 0) fail("a shift count is negative; shift the other way");
    if (y > Arithmetic::max_bits) fail_size();
    return op == "<<" ? mpz_class(x << y.get_ui()) : mpz_class(x >> y.get_ui());
  }
  if ((op == "**" || op == "^") && y >= 0) {
    if (abs(x) <= 1) return y == 0 ? 1 : mpz_odd_p(y.get_mpz_t()) ? x : x * x;
    if (y * (bits(x) - 1) > Arithmetic::max_bits) fail_size();
    mpz_pow_ui(result.get_mpz_t(), x.get_mpz_t(), y.get_ui());
    return result;
  }
  return std::nullopt;
}

/// Python's `%` on floats: the result has the sign of the divisor.
template <class Float>
Float floored_remainder(Float x, Float y) {
  const Float rest = std::fmod(x, y);
  return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

struct RealFunction {
  std::string_view name;
  double (*narrow)(double);
  Real (*wide)(Real);

  double operator()(double x) const { return narrow(x); }
  Real operator()(Real x) const { return wide(x); }
};

constexpr auto real_functions = std::to_array<RealFunction>({
    {"exp", std::exp, std::exp},          {"log", std::log, std::log},
    {"log10", std::log10, std::log10},    {"log2", std::log2, std::log2},
    {"sqrt", std::sqrt, std::sqrt},       {"sin", std::sin, std::sin},
    {"cos", std::cos, std::cos},          {"tan", std::tan, std::tan},
    {"asin", std::asin, std::asin},       {"acos", std::acos, std::acos},
    {"atan", std::atan, std::atan},       {"sinh", std::sinh, std::sinh},
    {"cosh", std::cosh, std::cosh},       {"tanh", std::tanh, std::tanh},
    {"asinh", std::asinh, std::asinh},    {"acosh", std::acosh, std::acosh},
    {"atanh", std::atanh, std::atanh},    {"erf", std::erf, std::erf},
    {"erfc", std::erfc, std::erfc},       {"gamma", std::tgamma, std::tgamma},
    {"lgamma", std::lgamma, std::lgamma}, {"float_integer_part", std::trunc, std::trunc},
});

/// The functions from a float to an integer.
std::optional<Real> rounded(std::string_view op, Real x) {
  if (op == "integer" || op == "truncate") return std::trunc(x);
  if (op == "floor") return std::floor(x);
  if (op == "ceiling") return std::ceil(x);
  if (op == "round") return std::nearbyint(x);
  return std::nullopt;
}

}  // namespace

long double Arithmetic::real(Term number) const {
  if (terms_->kind(number) == Kind::real) return terms_->real_value(number);
  if (terms_->kind(number) == Kind::integer)
    return static_cast<Real>(terms_->integer_value(number));
  return std::strtold(std::string(terms_->text(number)).c_str(), nullptr);
}

std::partial_ordering Arithmetic::compare(Term left, Term right) const {
  const Kind first = terms_->kind(left);
  const Kind second = terms_->kind(right);
  if (first == Kind::integer && second == Kind::integer) {
    return terms_->integer_value(left) <=> terms_->integer_value(right);
  }
  if (first == Kind::real || second == Kind::real) return real(left) <=> real(right);
  return cmp(exact(*terms_, left), exact(*terms_, right)) <=> 0;
}

Term Arithmetic::evaluate(Term expression, const Bindings& bindings) {
  expression = bindings.follow(expression);
  if (terms_->numeric(expression)) return expression;
  open_.assign(1, {expression, 0});
  values_.clear();
  while (!open_.empty()) {
    meter_->tick();
    const Term term = open_.back().term;
    const std::uint32_t arity = terms_->arity(term);
    if (arity > 2) fail_unknown(*terms_, term);
    if (open_.back().next < arity) {
      const Term operand = bindings.follow(terms_->arg(term, open_.back().next++));
      open_.push_back({operand, 0});
      continue;
    }
    open_.pop_back();
    if (arity == 0) {
      values_.push_back(terms_->numeric(term) ? term : constant(term));
    } else if (arity == 1) {
      values_.back() = unary(term, values_.back());
    } else {
      const Term right = values_.back();
      values_.pop_back();
      values_.back() = binary(term, values_.back(), right);
    }
    // Big integers cost time and memory in proportion to their length.
    if (terms_->kind(values_.back()) == Kind::big)
      meter_->tick(terms_->text(values_.back()).size());
  }
  return values_.back();
}

Term Arithmetic::constant(Term name) {
  if (is_variable(name)) {
    throw Fault(
        "CallModeError",
        "this arithmetic uses a variable that has no value yet; bind it in an earlier goal");
  }
  if (terms_->is(name, "pi", 0)) return terms_->real(std::numbers::pi);
  if (terms_->is(name, "e", 0)) return terms_->real(std::numbers::e);
  if (terms_->is(name, "inf", 0)) return terms_->real(std::numeric_limits<Real>::infinity());
  if (terms_->is(name, "nan", 0)) return terms_->real(std::numeric_limits<Real>::quiet_NaN());
  if (terms_->is(name, "epsilon", 0)) return terms_->real(std::numeric_limits<double>::epsilon());
  fail_unknown(*terms_, name);
}

Term Arithmetic::unary(Term function, Term x) {
  Terms& terms = *terms_;
  const std::string_view op = terms.text(function);
  const bool whole = terms.kind(x) != Kind::real;
  const Real value = real(x);
  if (op == "+" || (op == "abs" && value >= 0)) return x;
  if (op == "-" || op == "abs") {
    return whole ? integer_term(terms, -exact(terms, x)) : terms.real(-value);
  }
  if (op == "sign") return terms.integer(value > 0 ? 1 : value < 0 ? -1 : 0);
  if (op == "\\" && whole) return integer_term(terms, ~exact(terms, x));
  if (op == "float")
    return real_term(
        terms, [](auto v) { return v; }, value);
  if (op == "float_fractional_part") {
    return real_term(
        terms, [](auto v) { return v - std::trunc(v); }, value);
  }
  if (const std::optional<Real> result = rounded(op, value)) {
    if (whole) return x;
    if (!std::isfinite(*result)) fail("only a finite number can be rounded; check the argument");
    return integer_term(terms, mpz_class(static_cast<double>(*result)));
  }
  for (const RealFunction& candidate : real_functions) {
    if (candidate.name == op) return real_term(terms, candidate, value);
  }
  fail_unknown(terms, function);
}

Term Arithmetic::binary(Term function, Term x, Term y) {
  Terms& terms = *terms_;
  const std::string_view op = terms.text(function);
  if (terms.kind(x) == Kind::integer && terms.kind(y) == Kind::integer) {
    if (const auto result = small_result(op, terms.integer_value(x), terms.integer_value(y))) {
      return terms.integer(*result);
    }
  }
  if (op == "min") return std::is_lt(compare(y, x)) ? y : x;
  if (op == "max") return std::is_gt(compare(y, x)) ? y : x;
  if (terms.kind(x) != Kind::real && terms.kind(y) != Kind::real && op != "/") {
    if (const auto result = exact_result(op, exact(terms, x), exact(terms, y))) {
      return integer_term(terms, *result);
    }
  }
  const auto apply = [&](auto operation) { return real_term(terms, operation, real(x), real(y)); };
  if (op == "+") return apply([](auto a, auto b) { return a + b; });
  if (op == "-") return apply([](auto a, auto b) { return a - b; });
  if (op == "*") return apply([](auto a, auto b) { return a * b; });
  if (op == "**" || op == "^" || op == "exp" || op == "pow") {
    return apply([](auto a, auto b) { return std::pow(a, b); });
  }
  if (op == "atan" || op == "atan2") return apply([](auto a, auto b) { return std::atan2(a, b); });
  if (op == "log") return apply([](auto a, auto b) { return std::log(a) / std::log(b); });
  if (op != "/" && op != "//" && op != "div" && op != "mod" && op != "rem") {
    fail_unknown(terms, function);
  }
  if (real(y) == 0) fail_division();
  if (op == "/") return apply([](auto a, auto b) { return a / b; });
  if (op == "mod" || op == "rem") {
    return apply([](auto a, auto b) { return floored_remainder(a, b); });
  }
  return apply([](auto a, auto b) { return std::round((a - floored_remainder(a, b)) / b); });
}

}  // namespace oddsmith::logic
