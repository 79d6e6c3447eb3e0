// Numbers, names, the objective, and what is said when a term is none of these.
#include "policy/read/translator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "read/logic/program/analysis.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::policy {

using logic::Kind;
using logic::Term;

Translator::Translator(logic::Terms& terms, Expressions& expressions, const Limits& limits)
    : terms_(terms),
      store_(expressions),
      meter_(limits),
      bindings_(terms, meter_),
      arithmetic_(terms, meter_) {}

std::string Translator::brief(Term term) const { return logic::brief(terms_, term); }

std::optional<Term> Translator::number(Term term) {
  if (terms_.numeric(term)) return term;
  try {
    return arithmetic_.evaluate(term, bindings_);
  } catch (const logic::Fault&) {
    return std::nullopt;
  }
}

double Translator::real(Term term, std::string_view role) {
  const std::optional<Term> found = number(term);
  const auto value = found ? static_cast<double>(arithmetic_.real(*found)) : NAN;
  if (!std::isfinite(value))
    fail("InvalidValue", fmt::format("{} must be a number, not {}", role, brief(term)));
  return value;
}

Value Translator::integer(Term term, std::string_view role) {
  const double value = real(term, role);
  if (value != std::floor(value)) {
    fail("InvalidValue",
         fmt::format("{} must be an integer, not {}; multiply through by a common denominator",
                     role, brief(term)));
  }
  if (std::abs(value) > max_magnitude) {
    fail("IntegerOverflow",
         fmt::format("integer overflow: {} is past the limit of {} in size; use larger units",
                     brief(term), max_magnitude));
  }
  return static_cast<Value>(value);
}

std::vector<Term> Translator::list(Term term, std::string_view role) {
  std::vector<Term> items;
  if (terms_.items(term, items) != logic::atoms::nil) {
    fail("InvalidValue", fmt::format("expected {}, found {}", role, brief(term)));
  }
  meter_.tick(items.size());
  return items;
}

Expr Translator::checked(Expr expr, Term term) {
  if (store_[expr].magnitude <= max_magnitude) return expr;
  fail("IntegerOverflow", fmt::format("integer overflow: the terms of {} may add up to {} in size, "
                                      "past the limit of {}; use larger units or smaller domains",
                                      brief(term), store_[expr].magnitude, max_magnitude));
}

Expr Translator::expression(Term term) {
  constexpr std::uint32_t max_depth = 1000;
  meter_.tick();
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  if (terms_.numeric(term)) return store_.constant(integer(term, "a number in an expression"));
  std::optional<Expr> expr;
  if (++depth_ <= max_depth) {
    expr = arithmetic(term);
    if (!expr) expr = comparison(term);
    if (!expr) expr = connective(term);
    if (!expr) expr = global(term);
    if (!expr) reject(term);
  }
  --depth_;
  if (!expr || store_[*expr].depth > max_depth) {
    fail("ModelLimit",
         fmt::format("this expression is nested more than {} deep; use lists, as in max([a, b, c])",
                     max_depth));
  }
  return known_[term] = checked(*expr, term);
}

Expr Translator::condition(Term term) {
  const Expr expr = expression(term);
  if (store_[expr].op >= Op::nonpositive) return expr;
  if (store_[expr].low < 0 || store_[expr].high > 1) {
    fail("InvalidValue",
         fmt::format("{} is a number where a condition must stand; compare it, as in ... >= 1",
                     brief(term)));
  }
  return store_.nonpositive(store_.sum({{expr, -1}}, 1));
}

void Translator::reject(Term term) const {
  if (terms_.is(term, "/", 2)) {
    fail("InvalidValue",
         brief(term) + " may be a fraction; use // or multiply through by the divisor");
  }
  if (terms_.is(term, "=>", 2)) {
    fail("InvalidValue",
         "`=>` is no operation; write `>=` to compare, or (A -> B) for implication");
  }
  if (terms_.is(term, "expected", 1)) {
    fail("InvalidValue",
         brief(term) + " can only be a term of the objective, with a constant factor");
  }
  const std::string text = brief(term);
  std::string remedy = "declare it with decide/3 or observe/3";
  std::size_t least = text.size() / 3 + 1;
  for (const auto& [name, variable] : names_) {
    const std::size_t distance = logic::edit_distance(text, brief(name));
    if (distance >= least) continue;
    least = distance;
    remedy = fmt::format("declare it, or did you mean {}?", brief(name));
  }
  fail("UndeclaredName",
       fmt::format("{} is neither a declared name nor an operation; {}", text, remedy));
}

// Arithmetic alone would take a variable called e or pi for the constant.
bool Translator::is_factor(Term term) {
  constexpr std::uint32_t max_depth = 8;
  meter_.tick();
  if (terms_.numeric(term)) return true;
  if (names_.contains(term) || terms_.depth(term) > max_depth) return false;
  return std::ranges::all_of(terms_.args(term), [&](Term part) { return is_factor(part); }) &&
         number(term);
}

std::vector<Weighted> Translator::objective(Term term, double sign) {
  std::map<Expr, double> weights;
  const Expr one = store_.constant(1);
  // A term's parts have lower ids than the term, so each is taken once, with its whole weight.
  std::map<Term, double> pending{{term, sign}};
  while (!pending.empty()) {
    meter_.tick();
    const auto [next, weight] = *pending.rbegin();
    pending.erase(next);
    const std::vector<Term> args = names_.contains(next) ? std::vector<Term>() : terms_.args(next);
    const auto is = [&, next = next](std::string_view name, std::uint32_t arity) {
      return args.size() == arity && terms_.is(next, name, arity);
    };
    if (terms_.numeric(next)) {
      weights[one] += weight * real(next, "a term");
    } else if (is("expected", 1) || is("+", 1) || is("+", 2)) {
      for (const Term part : args) pending[part] += weight;
    } else if (is("-", 1) || is("-", 2)) {
      if (args.size() == 2) pending[args[0]] += weight;
      pending[args.back()] -= weight;
    } else if (is("sum", 1)) {
      for (const Term item : list(args[0], "a list")) pending[item] += weight;
    } else if (is("*", 2) && (is_factor(args[0]) || is_factor(args[1]))) {
      const std::size_t factor = is_factor(args[0]) ? 0 : 1;
      pending[args[1 - factor]] += weight * real(args[factor], "a factor");
    } else if (is("/", 2) && is_factor(args[1])) {
      pending[args[0]] += weight / real(args[1], "a divisor");
    } else {
      weights[expression(next)] += weight;
    }
  }
  std::vector<Weighted> summands;
  for (const auto& [expr, weight] : weights) {
    if (!(std::abs(weight) < 1e30)) {
      fail("InvalidValue", "a factor in the objective is infinite or past 1e30; use larger units");
    }
    if (weight != 0) summands.push_back({expr, weight});
  }
  return summands;
}

}  // namespace oddsmith::policy
