#include "policy/read/early_tests.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "read/logic/syntax/printer.hpp"

namespace oddsmith::policy {

using logic::Term;

void EarlyTests::declare(std::span<const logic::Fact> facts) {
  for (const logic::Fact& fact : facts) {
    const Term name = terms_.arg(fact.term, 0);
    if (terms_.callable(name)) names_.emplace(terms_.name(name), terms_.arity(name));
  }
}

Term EarlyTests::name_in(Term term) const {
  for (std::vector<Term> pending{term}; !pending.empty();) {
    const Term next = pending.back();
    pending.pop_back();
    if (logic::is_variable(next) || !terms_.callable(next)) continue;
    if (names_.contains({terms_.name(next), terms_.arity(next)})) return next;
    for (const Term part : terms_.args(next)) pending.push_back(part);
  }
  return logic::no_term;
}

std::string EarlyTests::check(Term goal) const {
  if (logic::is_variable(goal)) return "";
  const auto is_any = [&](std::initializer_list<std::string_view> operators) {
    return std::ranges::any_of(operators,
                               [&](std::string_view each) { return terms_.is(goal, each, 2); });
  };
  const auto is_number = [&](std::uint32_t side) {
    return !logic::is_variable(terms_.arg(goal, side)) && terms_.numeric(terms_.arg(goal, side));
  };
  const bool computes = is_any({"is"});
  // Unifying a name with anything but a number is a way to build an expression.
  const bool compares = is_any({"<", "=<", ">", ">=", "=:=", "=\\="}) ||
                        (is_any({"=", "==", "\\=", "\\=="}) && (is_number(0) || is_number(1)));
  const Term name = computes || compares ? name_in(goal) : logic::no_term;
  if (name == logic::no_term) return "";
  return fmt::format("{} has no value yet when a rule's body runs; {}", logic::brief(terms_, name),
                     computes ? "use = in place of is, to build the expression"
                              : fmt::format("move the test into the condition, as in "
                                            "require(({} -> ...))",
                                            logic::brief(terms_, goal)));
}

}  // namespace oddsmith::policy
