#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "policy/model/problem.hpp"
#include "read/logic/builtins/arithmetic.hpp"
#include "support/error.hpp"

namespace oddsmith::policy {

/// No expression may pass this in size, so that sums of two fit the integers of any solver.
inline constexpr Value max_magnitude = 1'000'000'000;

/// Turns ground terms into numbers and expressions. Every member throws Error, at `where`.
class Translator {
 public:
  using Term = logic::Term;

  Translator(logic::Terms& terms, Expressions& expressions, const Limits& limits);

  void declare(Term name, Expr variable) { names_[name] = known_[name] = variable; }

  /// Of plain arithmetic. `role` names the number in a message.
  double real(Term term, std::string_view role);
  Value integer(Term term, std::string_view role);
  std::vector<Term> list(Term term, std::string_view role);
  /// Whether the term is plain arithmetic, with no declared name in it.
  bool is_factor(Term term);

  Expr condition(Term term);
  /// The terms of an objective. Only here may factors be fractions, and `expected` stand.
  std::vector<Weighted> objective(Term term, double sign);

  [[noreturn]] void fail(const char* kind, const std::string& message) const {
    throw input_error(kind, message, where);
  }
  [[nodiscard]] std::string brief(Term term) const;

  Location where;

 private:
  Expr expression(Term term);
  std::vector<Expr> expressions(Term items);
  std::vector<Expr> conditions(const std::vector<Term>& items);
  Expr checked(Expr expr, Term term);
  std::optional<Expr> arithmetic(Term term);
  std::optional<Expr> comparison(Term term);
  std::optional<Expr> connective(Term term);
  std::optional<Expr> global(Term term);
  Expr additive(Term term);
  Expr division(Op op, Term term);
  Expr power(Term term);
  Expr element(Term term);
  Expr table(Term term);
  std::optional<Term> number(Term term);
  [[noreturn]] void reject(Term term) const;

  logic::Terms& terms_;
  Expressions& store_;
  logic::Meter meter_;
  logic::Bindings bindings_;
  logic::Arithmetic arithmetic_;
  std::map<Term, Expr> names_;
  std::unordered_map<Term, Expr> known_;
  std::uint32_t depth_ = 0;
};

}  // namespace oddsmith::policy
