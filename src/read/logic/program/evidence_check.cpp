#include "read/logic/program/evidence_check.hpp"

#include <fmt/core.h>

#include <cctype>
#include <unordered_map>

#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

std::string without_capitals(std::string_view name) {
  std::string lower(name);
  for (char& each : lower) each = static_cast<char>(std::tolower(static_cast<unsigned char>(each)));
  return lower;
}

}  // namespace

void EvidenceCheck::add(const Statement& clause, const Parser& parser) {
  if (terms_.ground(clause.term)) return;
  const bool is_rule =
      terms_.is(clause.term, atoms::neck, 2) || terms_.is(clause.term, atoms::arrow, 2);
  const Term head = is_rule ? terms_.arg(clause.term, 0) : clause.term;
  if (!terms_.is(head, "evidence", 1) && !terms_.is(head, "evidence", 2)) return;

  std::vector<std::uint32_t> uses(terms_.variable_count(clause.term));
  terms_.each_variable(clause.term, [&](std::uint32_t number) { ++uses[number]; });
  const std::vector<std::string_view> names = parser.variable_names();
  if (const Term value = terms_.arg(head, terms_.arity(head) - 1);
      terms_.arity(head) == 2 && is_variable(value) && uses[number_of(value)] == 1) {
    const std::string_view name = names[number_of(value)];
    const std::string meant = without_capitals(name);
    program_.fail("InvalidValue",
                  fmt::format("the value of this evidence, {}, is a variable that nothing binds, "
                              "as it starts with {}; write {}",
                              name, name.starts_with('_') ? "an underscore" : "a capital",
                              meant == "true" || meant == "false" ? meant : "true or false"),
                  clause.place);
  }
  terms_.each_variable(terms_.arg(head, 0), [&](std::uint32_t number) {
    // One letter is how variables are commonly named, whatever constants there are.
    if (uses[number] == 1 && names[number].size() > 1 && !names[number].starts_with('_'))
      lone_.push_back({std::string(names[number]), clause.place});
  });
}

void EvidenceCheck::finish() const {
  refuse_labels();
  if (!lone_.empty()) refuse_capitalised_constants();
}

void EvidenceCheck::refuse_labels() const {
  for (const Predicate& predicate : program_.predicates) {
    if (predicate.arity < 1 || predicate.arity > 2 || terms_.hidden(predicate.name)) continue;
    const bool is_utility = predicate.arity == 2 && terms_.text(predicate.name) == "utility";
    if (!is_utility && terms_.text(predicate.name) != "evidence") continue;
    for (const ClauseId id : predicate.written) {
      if (program_.clauses[id].choice == none) continue;
      program_.fail(
          "UnsupportedFeature",
          is_utility
              ? "a utility takes no label; for one that is uncertain, write "
                "`0.1::bonus :- a.` and utility(bonus, 3)"
              : "evidence is certain, and takes no label; for a doubtful observation, write "
                "rules such as `0.8::seen :- a.` and `0.2::seen :- \\+a.`, and evidence(seen)",
          program_.clauses[id].place);
    }
  }
}

void EvidenceCheck::refuse_capitalised_constants() const {
  std::unordered_map<std::string, Term> constants;
  std::vector<bool> met(terms_.size());
  for (Term term = 0; term < terms_.size(); ++term) {
    for (std::uint32_t i = 0; i < terms_.arity(term); ++i) {
      const Term part = terms_.arg(term, i);
      if (terms_.kind(part) != Kind::atom || met[part]) continue;
      met[part] = true;
      constants.try_emplace(without_capitals(terms_.text(part)), part);
    }
  }
  for (const Lone& lone : lone_) {
    const auto found = constants.find(without_capitals(lone.name));
    if (found == constants.end()) continue;
    program_.fail("InvalidValue",
                  fmt::format("{} starts with a capital, so it is a variable, and this evidence "
                              "would hold for every instance; write {} for the constant, or _ for "
                              "every instance",
                              lone.name, brief(terms_, found->second)),
                  lone.place);
  }
}

}  // namespace oddsmith::logic
