#include "read/logic/builtins/builtins.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "read/logic/syntax/parser.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

using Call = const Invocation&;

/// The longest list or argument list that `length/2` or `functor/3` makes.
constexpr std::int64_t max_fresh_variables = 2'000'000;

/// Standard order, for terms that differ at the top: variables, numbers, strings, atoms, compounds.
int compare_tops(Call call, Term left, Term right) {
  const Terms& terms = call.terms;
  if (terms.numeric(left) && terms.numeric(right)) {
    const std::partial_ordering order = call.arithmetic.compare(left, right);
    if (std::is_lt(order) || std::is_gt(order)) return std::is_lt(order) ? -1 : 1;
    return terms.kind(left) == Kind::real ? -1 : 1;
  }
  if (terms.kind(left) != terms.kind(right)) return terms.kind(left) < terms.kind(right) ? -1 : 1;
  if (is_variable(left)) return left < right ? -1 : 1;
  if (terms.arity(left) != terms.arity(right))
    return terms.arity(left) < terms.arity(right) ? -1 : 1;
  return terms.text(left) < terms.text(right) ? -1 : 1;
}

// Equal subterms have equal ids, so the first arguments that differ decide.
int compare_terms(Call call, Term left, Term right) {
  const Terms& terms = call.terms;
  if (left == right) return 0;
  while (terms.is(left, terms.name(right), terms.arity(right))) {
    call.meter.tick();
    std::uint32_t i = 0;
    while (terms.arg(left, i) == terms.arg(right, i)) ++i;
    left = terms.arg(left, i);
    right = terms.arg(right, i);
  }
  return compare_tops(call, left, right);
}

int term_order(Call call) { return compare_terms(call, call.arg(0), call.arg(1)); }

Term value(Call call, std::uint32_t i) {
  return call.arithmetic.evaluate(call.terms.arg(call.goal, i), call.bindings);
}

std::partial_ordering number_order(Call call) {
  return call.arithmetic.compare(value(call, 0), value(call, 1));
}

Kind kind(Call call) { return call.terms.kind(call.bindings.follow(call.terms.arg(call.goal, 0))); }

bool unifiable(Call call) {
  const std::vector<Term> before(call.bindings.values().begin(), call.bindings.values().end());
  const bool result = call.unify(0, call.arg(1));
  call.bindings.restore(before);
  return result;
}

bool variants(Call call) {
  return call.bindings.normal(call.arg(0)) == call.bindings.normal(call.arg(1));
}

std::vector<Term> fresh_variables(Call call, std::uint32_t argument, std::int64_t count) {
  if (count > max_fresh_variables) call.expected(argument, "at most 2000000");
  call.meter.tick(count);
  std::vector<Term> variables(count);
  for (Term& fresh : variables) fresh = call.bindings.fresh();
  return variables;
}

bool length(Call call) {
  std::vector<Term> items;
  const Term tail = call.terms.items(call.arg(0), items);
  call.meter.tick(items.size() / 16);
  const auto known = static_cast<std::int64_t>(items.size());
  if (tail == atoms::nil) return call.unify(1, call.terms.integer(known));
  if (!is_variable(tail)) call.expected(0, "a list");
  const std::int64_t wanted = call.integer(1);
  return wanted >= known &&
         call.bindings.unify(tail, call.terms.list(fresh_variables(call, 1, wanted - known)));
}

bool is_list(Call call) {
  std::vector<Term> items;
  const Term tail = call.terms.items(call.arg(0), items);
  return tail == atoms::nil || (is_variable(tail) && !items.empty());
}

bool sort(Call call, bool keep_repeats) {
  std::vector<Term> items = call.list(0);
  std::stable_sort(items.begin(), items.end(),
                   [&](Term a, Term b) { return compare_terms(call, a, b) < 0; });
  if (!keep_repeats) items.erase(std::unique(items.begin(), items.end()), items.end());
  return call.unify(1, call.terms.list(items));
}

bool compare(Call call) {
  const int order = compare_terms(call, call.arg(1), call.arg(2));
  return call.unify(0, call.terms.atom(order < 0 ? "<" : order > 0 ? ">" : "="));
}

bool univ(Call call) {
  Terms& terms = call.terms;
  if (const Term term = call.arg(0); !is_variable(term)) {
    return call.unify(1, terms.make(atoms::cons, {terms.name(term), terms.list(terms.args(term))}));
  }
  const std::vector<Term> parts = call.list(1);
  if (parts.empty() || is_variable(parts[0]) ||
      (parts.size() > 1 && terms.kind(parts[0]) != Kind::atom)) {
    call.expected(1, "a list that starts with an atom");
  }
  return call.unify(0, terms.make(parts[0], std::span(parts).subspan(1)));
}

bool functor(Call call) {
  Terms& terms = call.terms;
  if (const Term term = call.arg(0); !is_variable(term)) {
    return call.unify(1, terms.name(term)) && call.unify(2, terms.integer(terms.arity(term)));
  }
  const Term name = call.arg(1);
  const std::int64_t arity = call.integer(2);
  if (is_variable(name) || (arity > 0 && terms.kind(name) != Kind::atom))
    call.expected(1, "an atom");
  return arity >= 0 && call.unify(0, terms.make(name, fresh_variables(call, 2, arity)));
}

bool argument(Call call) {
  const std::int64_t position = call.integer(0);
  const Term term = call.arg(1);
  if (is_variable(term)) call.expected(1, "a compound term");
  return position >= 1 && position <= call.terms.arity(term) &&
         call.unify(2, call.terms.arg(term, static_cast<std::uint32_t>(position - 1)));
}

/// Unifies argument `i` with `left op right`.
bool solve_for(Call call, std::uint32_t i, std::string_view op, std::int64_t left,
               std::int64_t right) {
  Terms& terms = call.terms;
  const Term sum = terms.make(terms.atom(op), {terms.integer(left), terms.integer(right)});
  return call.unify(i, call.arithmetic.evaluate(sum, call.bindings));
}

bool plus(Call call) {
  if (is_variable(call.arg(0))) return solve_for(call, 0, "-", call.integer(2), call.integer(1));
  if (is_variable(call.arg(1))) return solve_for(call, 1, "-", call.integer(2), call.integer(0));
  return solve_for(call, 2, "+", call.integer(0), call.integer(1));
}

bool succ(Call call) {
  if (is_variable(call.arg(0))) return solve_for(call, 0, "-", call.integer(1), 1);
  return solve_for(call, 1, "+", call.integer(0), 1);
}

bool atom_number(Call call) {
  Terms& terms = call.terms;
  const Term atom = call.arg(0);
  if (is_variable(atom)) {
    if (!terms.numeric(call.arg(1))) call.expected(1, "a number");
    return call.unify(0, terms.atom(print(terms, call.arg(1))));
  }
  if (terms.kind(atom) != Kind::atom) call.expected(0, "an atom");
  Term number = no_term;
  try {
    number = Parser(terms, call.meter, Lexer(terms, terms.text(atom), "", 0)).single_term();
  } catch (const LimitReached&) {
    throw;
  } catch (const Error&) {
    return false;  // A text that does not parse is not a number.
  }
  return terms.numeric(number) && call.unify(1, number);
}

bool atom_concat(Call call) {
  constexpr std::size_t longest = 1'000'000;
  std::string text;
  for (const std::uint32_t i : {0U, 1U}) {
    const Term part = call.arg(i);
    if (is_variable(part) || call.terms.arity(part) != 0) call.expected(i, "an atom or a number");
    text += call.terms.numeric(part) ? print(call.terms, part) : std::string(call.terms.text(part));
  }
  if (text.size() > longest) throw Fault(grounding_limit, "an atom needs more than 1000000 bytes");
  call.meter.tick(text.size());
  return call.unify(2, call.terms.atom(text));
}

bool copy_term(Call call) {
  return call.unify(1, call.bindings.import(call.bindings.normal(call.arg(0))));
}

bool raise(Call call) {
  std::string message = "the program called error:";
  for (std::uint32_t i = 0; i < call.terms.arity(call.goal); ++i) {
    message.append(" ").append(brief(call.terms, call.arg(i)));
  }
  throw Fault("UserError", message);
}

bool succeed(Call /*call*/) { return true; }
bool fail(Call /*call*/) { return false; }

using enum Builtin::Mode;
using Control = Builtin::Control;

/// The arity of an entry that stands for every arity from 1 on.
constexpr std::uint32_t any = 0xFFFFFFFFU;

constexpr Builtin control(std::string_view name, std::uint32_t arity, Control which) {
  return {name, arity, sensitive, nullptr, ~0U, which};
}

constexpr Builtin replaceable(Builtin builtin) {
  builtin.replaceable = true;
  return builtin;
}

constexpr Builtin refused(std::string_view name, std::uint32_t arity) {
  return replaceable(control(name, arity, Control::refused));
}

constexpr auto builtin_table = std::to_array<Builtin>({
    {"true", 0, logical, succeed},
    {"fail", 0, logical, fail},
    {"false", 0, logical, fail},
    {"=", 2, logical, [](Call c) { return c.unify(0, c.terms.arg(c.goal, 1)); }},
    {"\\=", 2, sensitive, [](Call c) { return !unifiable(c); }},
    {"==", 2, sensitive, [](Call c) { return c.arg(0) == c.arg(1); }},
    {"\\==", 2, sensitive, [](Call c) { return c.arg(0) != c.arg(1); }},
    {"=@=", 2, sensitive, variants},
    {"\\=@=", 2, sensitive, [](Call c) { return !variants(c); }},
    {"@<", 2, sensitive, [](Call c) { return term_order(c) < 0; }},
    {"@>", 2, sensitive, [](Call c) { return term_order(c) > 0; }},
    {"@=<", 2, sensitive, [](Call c) { return term_order(c) <= 0; }},
    {"@>=", 2, sensitive, [](Call c) { return term_order(c) >= 0; }},
    {"compare", 3, sensitive, compare, 0b110},
    {"is", 2, demanding, [](Call c) { return c.unify(0, value(c, 1)); }, 0b10},
    {"<", 2, demanding, [](Call c) { return std::is_lt(number_order(c)); }},
    {">", 2, demanding, [](Call c) { return std::is_gt(number_order(c)); }},
    {"=<", 2, demanding, [](Call c) { return std::is_lteq(number_order(c)); }},
    {">=", 2, demanding, [](Call c) { return std::is_gteq(number_order(c)); }},
    {"=:=", 2, demanding, [](Call c) { return std::is_eq(number_order(c)); }},
    {"=\\=", 2, demanding, [](Call c) { return std::is_neq(number_order(c)); }},
    {"between", 3, demanding, nullptr, 0b011, Control::between},
    {"plus", 3, demanding, plus, 0b011},
    {"succ", 2, demanding, succ, 0b01},
    {"atom_number", 2, demanding, atom_number, 0b01},
    {"var", 1, sensitive, [](Call c) { return kind(c) == Kind::variable; }},
    {"nonvar", 1, sensitive, [](Call c) { return kind(c) != Kind::variable; }},
    {"atom", 1, sensitive, [](Call c) { return kind(c) == Kind::atom; }},
    {"atomic", 1, sensitive,
     [](Call c) { return kind(c) != Kind::variable && kind(c) != Kind::compound; }},
    {"number", 1, sensitive, [](Call c) { return c.terms.numeric(c.arg(0)); }},
    {"integer", 1, sensitive,
     [](Call c) { return kind(c) == Kind::integer || kind(c) == Kind::big; }},
    {"float", 1, sensitive, [](Call c) { return kind(c) == Kind::real; }},
    {"compound", 1, sensitive, [](Call c) { return kind(c) == Kind::compound; }},
    {"callable", 1, sensitive, [](Call c) { return kind(c) >= Kind::atom; }},
    {"ground", 1, sensitive, [](Call c) { return c.terms.ground(c.arg(0)); }},
    {"is_list", 1, sensitive, is_list},
    {"length", 2, logical, length, 0b01},
    {"=..", 2, logical, univ, 0b01},
    {"functor", 3, logical, functor, 0b001},
    {"arg", 3, logical, argument, 0b011},
    {"sort", 2, sensitive, [](Call c) { return sort(c, false); }, 0b01},
    replaceable({"msort", 2, sensitive, [](Call c) { return sort(c, true); }, 0b01}),
    replaceable({"atom_concat", 3, demanding, atom_concat, 0b011}),
    replaceable({"copy_term", 2, sensitive, copy_term, 0b01}),
    {"$element", 3, logical, nullptr, 0b001, Control::element},
    control("call", any, Control::call),
    control("once", 1, Control::call),
    control("findall", 3, Control::findall),
    control("all", 3, Control::all),
    control("clause", 2, Control::clause),
    control("clause", 3, Control::clause),
    replaceable({"error", any, sensitive, raise}),
    replaceable({"write", any, logical, succeed}),
    replaceable({"writeln", any, logical, succeed}),
    replaceable({"writenl", any, logical, succeed}),
    replaceable({"debugprint", any, logical, succeed}),
    replaceable({"nl", 0, logical, succeed}),
    refused("!", 0),
    refused("->", 2),
    refused("*->", 2),
    replaceable(control("subquery", 2, Control::subquery)),
    replaceable(control("subquery", 3, Control::subquery)),
    replaceable(control("subquery", 5, Control::subquery)),
    replaceable(control("assert", 1, Control::change)),
    replaceable(control("asserta", 1, Control::change)),
    replaceable(control("assertz", 1, Control::change)),
    replaceable(control("retract", 1, Control::change)),
    replaceable(control("retractall", 1, Control::change)),
    refused("bagof", 3),
    refused("setof", 3),
    refused("all_or_none", 3),
    refused("possible", 1),
    refused("nocache", 2),
    refused("sample_uniform1", 3),
    refused("try_call", any),
    refused("call_in_scope", any),
});

}  // namespace

std::int64_t Invocation::integer(std::uint32_t i) const {
  const Term term = arg(i);
  if (terms.kind(term) != Kind::integer) expected(i, "an integer of at most 64 bits");
  return terms.integer_value(term);
}

std::vector<Term> Invocation::list(std::uint32_t i) const {
  std::vector<Term> items;
  if (terms.items(arg(i), items) != atoms::nil) expected(i, "a list of known length");
  meter.tick(items.size());
  return items;
}

void Invocation::expected(std::uint32_t i, std::string_view what) const {
  const Term found = arg(i);
  throw Fault("CallModeError",
              "argument " + std::to_string(i + 1) + " of " + std::string(terms.text(goal)) + "/" +
                  std::to_string(terms.arity(goal)) + " must be " + std::string(what) + ", but " +
                  (is_variable(found) ? "has no value yet; bind it in an earlier goal"
                                      : "is " + brief(terms, found)));
}

std::span<const Builtin> builtins() { return builtin_table; }

const Builtin* find_builtin(std::string_view name, std::uint32_t arity) {
  for (const Builtin& builtin : builtin_table) {
    const bool fits = builtin.arity == arity || (builtin.arity == any && arity > 0);
    if (fits && builtin.name == name) return &builtin;
  }
  return nullptr;
}

}  // namespace oddsmith::logic
