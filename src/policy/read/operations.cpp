// The members of Translator that know the operations of the language.
#include <fmt/core.h>

#include "policy/read/translator.hpp"

namespace oddsmith::policy {

using logic::Term;

std::vector<Expr> Translator::expressions(Term items) {
  std::vector<Expr> exprs;
  for (const Term item : list(items, "a list")) exprs.push_back(expression(item));
  return exprs;
}

std::vector<Expr> Translator::conditions(const std::vector<Term>& items) {
  std::vector<Expr> exprs;
  exprs.reserve(items.size());
  for (const Term item : items) exprs.push_back(condition(item));
  return exprs;
}

std::optional<Expr> Translator::arithmetic(Term term) {
  const auto is = [&](std::string_view name, std::uint32_t arity) {
    return terms_.is(term, name, arity);
  };
  const auto arg = [&](std::uint32_t i) { return expression(terms_.arg(term, i)); };
  if (is("+", 2) || is("-", 2)) return additive(term);
  if (is("+", 1)) return arg(0);
  if (is("-", 1)) return store_.minus(arg(0));
  if (is("*", 2)) {
    const Expr left = arg(0);
    return store_.product(left, arg(1));
  }
  if (is("//", 2) || is("div", 2)) return division(Op::quotient, term);
  if (is("mod", 2)) return division(Op::remainder, term);
  if (is("**", 2) || is("^", 2)) return power(term);
  if (is("abs", 1)) return store_.maximum({arg(0), store_.minus(arg(0)), store_.constant(0)});
  if (is("max", 2)) return store_.maximum({arg(0), arg(1)});
  if (is("min", 2)) return store_.minimum({arg(0), arg(1)});
  if (is("if", 3)) return store_.element(condition(terms_.arg(term, 0)), {arg(2), arg(1)});
  if (!is("sum", 1) && !is("max", 1) && !is("min", 1)) return std::nullopt;
  const std::vector<Expr> items = expressions(terms_.arg(term, 0));
  if (is("sum", 1)) {
    std::vector<Operand> operands;
    operands.reserve(items.size());
    for (const Expr item : items) operands.push_back({item});
    return store_.sum(operands);
  }
  if (items.empty()) fail("InvalidValue", brief(term) + " has no value; give it at least one item");
  return is("max", 1) ? store_.maximum(items) : store_.minimum(items);
}

// Rules build sums of any length, so the deeper side is followed by a loop.
Expr Translator::additive(Term term) {
  std::vector<Operand> operands;
  Value sign = 1;
  do {
    const Term left = terms_.arg(term, 0);
    const Term right = terms_.arg(term, 1);
    const Value right_sign = terms_.is(term, "-", 2) ? -sign : sign;
    if (terms_.depth(left) >= terms_.depth(right)) {
      operands.push_back({expression(right), right_sign});
      term = left;
    } else {
      operands.push_back({expression(left), std::exchange(sign, right_sign)});
      term = right;
    }
  } while ((terms_.is(term, "+", 2) || terms_.is(term, "-", 2)) && !known_.contains(term));
  operands.push_back({expression(term), sign});
  return store_.sum(operands);
}

Expr Translator::division(Op op, Term term) {
  const Expr dividend = expression(terms_.arg(term, 0));
  const Expr divisor = expression(terms_.arg(term, 1));
  if (store_[divisor].low > 0) return store_.divide(op, dividend, divisor);
  if (store_[divisor].high >= 0) {
    fail(
        "InvalidValue",
        fmt::format(
            "the divisor in {} ranges from {} to {}; keep it on one side of 0, as with max(1, ...)",
            brief(term), store_[divisor].low, store_[divisor].high));
  }
  const Expr mirrored = store_.divide(op, store_.minus(dividend), store_.minus(divisor));
  return op == Op::quotient ? mirrored : store_.minus(mirrored);
}

Expr Translator::power(Term term) {
  const Expr base = expression(terms_.arg(term, 0));
  const Value exponent = integer(terms_.arg(term, 1), "an exponent");
  if (exponent < 0 || exponent > 64)
    fail("InvalidValue", "the exponent in " + brief(term) + " must be from 0 to 64");
  Expr result = store_.constant(1);
  for (Value i = 0; i < exponent; ++i) result = checked(store_.product(result, base), term);
  return result;
}

std::optional<Expr> Translator::comparison(Term term) {
  if (terms_.arity(term) != 2) return std::nullopt;
  const std::string_view name = terms_.text(term);
  const auto difference = [&](Value sign, Value offset) {
    return store_.sum(
        {{expression(terms_.arg(term, 0)), sign}, {expression(terms_.arg(term, 1)), -sign}},
        offset);
  };
  if (name == "=<" || name == "<") return store_.nonpositive(difference(1, name == "<" ? 1 : 0));
  if (name == ">=" || name == ">") return store_.nonpositive(difference(-1, name == ">" ? 1 : 0));
  if (name == "=:=" || name == "=" || name == "==") return store_.zero(difference(1, 0));
  if (name == "=\\=" || name == "\\=" || name == "\\==")
    return store_.negation(store_.zero(difference(1, 0)));
  return std::nullopt;
}

std::optional<Expr> Translator::connective(Term term) {
  const auto is = [&](std::string_view name, std::uint32_t arity) {
    return terms_.is(term, name, arity);
  };
  const auto arg = [&](std::uint32_t i) { return condition(terms_.arg(term, i)); };
  if (is("true", 0) || is("false", 0)) return store_.constant(is("true", 0) ? 1 : 0);
  if (is("\\+", 1) || is("not", 1)) return store_.negation(arg(0));
  if (is("->", 2)) return store_.disjunction({store_.negation(arg(0)), arg(1)});
  if (is("xor", 2)) return store_.zero(store_.sum({{arg(0)}, {arg(1)}}, -1));
  if (is(";", 2) && terms_.is(terms_.arg(term, 0), "->", 2)) {  // Prolog's if-then-else.
    const Term test = terms_.arg(term, 0);
    const Expr holds = condition(terms_.arg(test, 0));
    return store_.conjunction(
        {store_.disjunction({store_.negation(holds), condition(terms_.arg(test, 1))}),
         store_.disjunction({holds, arg(1)})});
  }
  std::vector<Term> items;
  if (is("and", 1) || is("or", 1)) {
    items = list(terms_.arg(term, 0), "a list of conditions");
  } else if (is("and", 2) || is("or", 2) || is("/\\", 2) || is("\\/", 2)) {
    items = terms_.args(term);
  } else if (is(",", 2) || is(";", 2)) {
    Term rest = term;
    for (; terms_.is(rest, terms_.name(term), 2); rest = terms_.arg(rest, 1)) {
      if (is(";", 2) && terms_.is(terms_.arg(rest, 0), "->", 2)) break;
      items.push_back(terms_.arg(rest, 0));
    }
    items.push_back(rest);
  } else {
    return std::nullopt;
  }
  const std::string_view name = terms_.text(term);
  return name == "," || name == "and" || name == "/\\" ? store_.conjunction(conditions(items))
                                                       : store_.disjunction(conditions(items));
}

std::optional<Expr> Translator::global(Term term) {
  if (terms_.is(term, "all_different", 1)) return store_.distinct(expressions(terms_.arg(term, 0)));
  if (terms_.is(term, "element", 2) || terms_.is(term, "element", 3)) return element(term);
  if (terms_.is(term, "table", 2)) return table(term);
  return std::nullopt;
}

Expr Translator::element(Term term) {
  const Expr index = store_.sum({{expression(terms_.arg(term, 0))}}, -1);
  const std::vector<Expr> items = expressions(terms_.arg(term, 1));
  const Value last = std::ssize(items) - 1;
  if (terms_.arity(term) == 2) {
    if (store_[index].low >= 0 && store_[index].high <= last) return store_.element(index, items);
    fail("InvalidValue",
         fmt::format("the index in {} ranges from {} to {}, but the items count from 1 to {}; "
                     "narrow it, or use element/3",
                     brief(term), store_[index].low + 1, store_[index].high + 1, last + 1));
  }
  const Expr wanted = expression(terms_.arg(term, 2));
  if (items.empty()) return store_.constant(0);
  const Expr clamped =
      store_.maximum({store_.constant(0), store_.minimum({index, store_.constant(last)})});
  return store_.conjunction(
      {store_.nonpositive(store_.minus(index)), store_.nonpositive(store_.sum({{index}}, -last)),
       store_.zero(store_.sum({{store_.element(clamped, items)}, {wanted, -1}}))});
}

Expr Translator::table(Term term) {
  const std::vector<Expr> items = expressions(terms_.arg(term, 0));
  if (items.empty()) fail("InvalidValue", "a table needs at least one column");
  std::vector<Value> cells;
  for (const Term row : list(terms_.arg(term, 1), "a list of rows")) {
    const std::vector<Term> entries = list(row, "a row, such as [1, 2]");
    if (entries.size() != items.size()) {
      fail("InvalidValue",
           fmt::format("the row {} has {} entries; give it one for each of the table's {} columns",
                       brief(row), entries.size(), items.size()));
    }
    for (const Term entry : entries) cells.push_back(integer(entry, "an entry of a table"));
  }
  return store_.table(items, cells);
}

}  // namespace oddsmith::policy
