#include "read/logic/learning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "read/logic/syntax/parser.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/error.hpp"
#include "support/unicode.hpp"

namespace oddsmith::logic {
namespace {

/// Blanks out the lines of dashes, and returns their numbers.
std::vector<int> take_separators(std::string& text) {
  std::vector<int> lines;
  int line = 1;
  for (std::size_t at = 0; at < text.size();
       at = std::min(text.find('\n', at), text.size()) + 1, ++line) {
    const std::size_t first = std::min(text.find_first_not_of(" \t", at), text.size());
    if (text.compare(first, 3, "---") != 0) continue;
    const std::size_t rest = std::min(text.find_first_not_of("- \t", first), text.size());
    if (text.compare(rest, 9, "evidence(") == 0) {
      text.replace(first, rest - first, rest - first, ' ');
    } else {
      text[first] = '%';
    }
    lines.push_back(line);
  }
  return lines;
}

/// The atom, and whether it held if that is known.
std::pair<Term, std::optional<bool>> observation_of(const Terms& terms, const Statement& statement,
                                                    const Location& where) {
  const Term fact = statement.term;
  const bool is_evidence = statement.type == Statement::Type::clause &&
                           (terms.is(fact, "evidence", 1) || terms.is(fact, "evidence", 2));
  Term atom = is_evidence ? terms.arg(fact, 0) : no_term;
  const Term value =
      is_evidence && terms.arity(fact) == 2 ? terms.arg(fact, 1) : Term{atoms::truth};
  bool holds = value == atoms::truth;
  for (; terms.is(atom, atoms::negation, 1) || terms.is(atom, atoms::negation_word, 1);
       holds = !holds)
    atom = terms.arg(atom, 0);
  const bool is_unknown = terms.is(value, "none", 0);
  if (!terms.callable(atom) || !terms.ground(atom) ||
      (value != atoms::truth && value != atoms::falsity && !is_unknown)) {
    throw input_error("InvalidValue",
                      "an example holds only facts such as evidence(a, true), evidence(a, false) "
                      "or evidence(\\+a), without variables; "
                      "put a line of --- between examples",
                      where);
  }
  return {atom, is_unknown ? std::nullopt : std::optional(holds)};
}

bool has_tunable_label(const Terms& terms, const Statement& statement) {
  if (statement.type != Statement::Type::clause) return false;
  const bool is_rule =
      terms.is(statement.term, atoms::neck, 2) || terms.is(statement.term, atoms::arrow, 2);
  std::vector<Term> heads;
  terms.operands(is_rule ? terms.arg(statement.term, 0) : statement.term, atoms::semicolon, heads);
  return std::ranges::any_of(heads, [&](Term head) {
    return terms.is(head, atoms::label, 2) && terms.arity(terms.arg(head, 0)) > 0 &&
           terms.text(terms.arg(head, 0)) == "t";
  });
}

std::string clause_text(const TunableClause& clause) {
  std::vector<std::string> heads;
  for (const TunableClause::Head& head : clause.heads)
    heads.push_back(fmt::format("{:.15g}::{}", head.probability.value_or(0), head.atom));
  return fmt::format("{}{}{}.\n", fmt::join(heads, "; "), clause.body.empty() ? "" : " :- ",
                     clause.body);
}

}  // namespace

Examples read_examples(std::span<const Source> sources, const Limits& limits) {
  Terms terms;
  Meter meter(limits);
  Examples found;
  std::unordered_map<Term, std::uint32_t> numbers;
  for (const Source& source : sources) {
    std::string text = composed(source.text);
    const std::vector<int> separators = take_separators(text);
    Parser parser(terms, meter, Lexer(terms, text, source.name, 0));
    std::ptrdiff_t current = -1;
    for (Statement statement; parser.next(statement);) {
      const Location where{source.name, statement.place.line, statement.place.column};
      const std::ptrdiff_t own =
          std::ranges::upper_bound(separators, where.line) - separators.begin();
      if (std::exchange(current, own) != own) found.cases.push_back({{}, where});
      const auto [atom, holds] = observation_of(terms, statement, where);
      if (!holds) continue;
      const auto [number, is_new] = numbers.try_emplace(atom, found.atoms.size());
      if (is_new) found.atoms.push_back({print(terms, atom), {}, where});
      found.cases.back().seen.emplace_back(number->second, *holds);
    }
  }
  if (found.atoms.empty())
    throw input_error("InvalidValue",
                      "there is no example to learn from; write facts such as evidence(a, true)",
                      {sources.empty() ? "" : sources[0].name, 1, 1});
  return found;
}

std::optional<std::string> learned_text(const Source& program,
                                        std::span<const TunableClause> clauses,
                                        const Limits& limits) {
  if (std::ranges::any_of(
          clauses, [&](const TunableClause& each) { return each.where.file != program.name; }))
    return std::nullopt;
  std::string text = composed(program.text);
  if (text.starts_with("#!")) text[0] = '%';
  Terms terms;
  Meter meter(limits);
  Parser parser(terms, meter, Lexer(terms, text, program.name, 0));
  std::multimap<std::pair<int, int>, const TunableClause*> by_place;
  for (const TunableClause& clause : clauses)
    by_place.emplace(std::pair(clause.where.line, clause.where.column), &clause);
  std::string result;
  std::size_t copied = 0;
  std::size_t written = 0;
  static_cast<void>(parser.budget());
  for (Statement statement; parser.next(statement);) {
    if (!has_tunable_label(terms, statement)) continue;
    result += text.substr(copied, statement.begin - copied);
    const auto [first, end] = by_place.equal_range({statement.place.line, statement.place.column});
    for (auto each = first; each != end; ++each, ++written) result += clause_text(*each->second);
    if (first != end && !first->second->unlearned.empty()) {
      result += first->second->unlearned;
      for (auto each = first; each != end; ++each) result += ", " + each->second->exception;
      result += ".\n";
    }
    copied = statement.end + (text.compare(statement.end, 1, "\n") == 0 ? 1 : 0);
  }
  return written == clauses.size() ? std::optional(result + text.substr(copied)) : std::nullopt;
}

}  // namespace oddsmith::logic
