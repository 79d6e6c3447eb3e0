#include "read/logic/text/atom_names.hpp"

#include "read/logic/builtins/builtins.hpp"
#include "read/logic/syntax/parser.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/unicode.hpp"

namespace oddsmith::logic {

Term AtomNames::parse(const std::string& name) {
  Term atom = no_term;
  try {
    const std::string text = composed(name);
    atom = Parser(terms_, meter_, Lexer(terms_, text, "", 0)).single_term();
  } catch (const LimitReached&) {
    throw;
  } catch (const Error&) {
    return no_term;
  }
  if (!terms_.callable(atom)) return no_term;
  const std::string_view functor = terms_.text(atom);
  const std::uint32_t arity = terms_.arity(atom);
  const Builtin* builtin = find_builtin(functor, arity);
  const Operator* op = arity == 1 ? prefix_operator(functor) : infix_operator(functor);
  const bool control = arity != 0 && arity <= 2 && op != nullptr && op->priority >= 700;
  const bool reserved = terms_.is(atom, "query", 1) || terms_.is(atom, "evidence", 1) ||
                        terms_.is(atom, "evidence", 2) || terms_.is(atom, "utility", 2) ||
                        terms_.is(atom, "decision", 1) || terms_.is(atom, "forall", 2);
  return (builtin != nullptr && !builtin->replaceable) || control || reserved ? no_term : atom;
}

std::string AtomNames::invent() {
  for (;;) {
    std::string name = "aux_" + std::to_string(++invented_);
    if (claim(terms_.atom(name))) return name;
  }
}

std::string AtomNames::definable(const std::string& name) {
  if (parse(name) != no_term) return name;
  const std::string quoted = print(terms_, terms_.atom(name, true));
  return parse(quoted) != no_term ? quoted : "holds(" + name + ")";
}

}  // namespace oddsmith::logic
