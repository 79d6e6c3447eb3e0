#include "read/logic/facts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "read/logic/ground/grounder.hpp"
#include "read/logic/program/analysis.hpp"
#include "read/logic/program/program.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

/// Where the program first has a label, a sum or a budget.
std::optional<Place> first_uncertainty(const Program& program) {
  for (const Clause& clause : program.clauses) {
    if (clause.choice != none && !program.in_library(clause.place)) return clause.place;
  }
  if (!program.constraints.empty()) return program.constraints[0].place;
  if (program.objective) return program.objective->place;
  if (program.budget) return Place{.file = 0, .line = 1, .column = 1};
  return std::nullopt;
}

const std::vector<ClauseId>& clauses_of(Program& program, Signature signature) {
  const Term name = program.terms.atom(signature.name);
  return program.predicates[program.predicate(name, signature.arity)].written;
}

// A misspelt fact would otherwise be left out in silence.
void check_unused(const Program& program, std::span<const Signature> wanted,
                  const WarningSink& warn) {
  const std::vector<bool> used = used_names(program);
  for (PredicateId id = 0; id < program.predicates.size(); ++id) {
    const Predicate& predicate = program.predicates[id];
    if (predicate.written.empty() || predicate.from_library || used[predicate.name] ||
        program.terms.hidden(predicate.name)) {
      continue;
    }
    const std::string_view name = program.terms.text(predicate.name).substr(0, 100);
    const Place place = program.clauses[predicate.written[0]].place;
    const Signature& nearest = *std::ranges::min_element(
        wanted, {}, [&](const Signature& each) { return edit_distance(name, each.name); });
    const std::size_t distance = edit_distance(name, nearest.name);
    if (distance == 0 && nearest.arity == predicate.arity) continue;
    const std::string message =
        fmt::format("nothing uses {}; {}", program.indicator(id),
                    distance <= 2 ? fmt::format("did you mean {}/{}?", nearest.name, nearest.arity)
                                  : "check its spelling, or remove it");
    if (distance == 0) program.fail("UnknownClause", message, place);
    if (warn) warn(program.locate(place), message);
  }
}

void add_answers(Program& program, Grounder& grounder, ClauseId clause, std::vector<Fact>& out) {
  Terms& terms = program.terms;
  const Place place = program.clauses[clause].place;
  const Term name = terms.name(program.clauses[clause].head);
  for (const Grounder::Solution& solution : grounder.solve_clause(clause)) {
    const Term answer = terms.make(name, terms.args(solution.term));
    if (!terms.ground(answer)) {
      program.fail("NonGroundQuery",
                   brief(terms, answer) +
                       " has a variable that nothing binds; start a name in lower case, or bind "
                       "the variable in the body",
                   place);
    }
    if (solution.literal != always) {
      program.fail("GroundingError",
                   brief(terms, answer) +
                       " depends on a random choice or on its own negation; derive it from plain "
                       "facts",
                   place);
    }
    out.push_back({answer, program.locate(place)});
  }
}

/// Calls `report` for each goal of the program's own rules that `check` finds fault with.
void check_goals(const Program& program, const std::vector<std::vector<Fact>>& facts,
                 const GoalCheck& check, const WarningSink& report) {
  for (const Clause& clause : program.clauses) {
    for (const Goal& goal : clause.body) {
      if (program.in_library(goal.place)) continue;
      const std::string message = check(facts, goal.term);
      if (!message.empty()) report(program.locate(goal.place), message);
    }
  }
}

}  // namespace

std::vector<std::vector<Fact>> derive_facts(const Source& source, std::span<const Signature> wanted,
                                            Terms& terms, const GoalCheck& check,
                                            const WarningSink& warn, const Limits& limits) {
  Meter meter(limits);
  Program program(terms);
  read_program({&source, 1}, false, program, meter);
  if (const std::optional<Place> place = first_uncertainty(program)) {
    program.fail("UnsupportedFeature",
                 "labels (::), sums in braces and budgets have no meaning in this kind of model; "
                 "remove them, or use solve",
                 *place);
  }
  check_unused(program, wanted, warn);
  std::vector<std::vector<ClauseId>> clauses;
  for (const Signature& signature : wanted) clauses.push_back(clauses_of(program, signature));
  std::vector<std::vector<Fact>> facts(wanted.size());
  try {
    // Goals run as written, so that the answers come in the order that the author expects.
    analyse(program, false);
    Grounder grounder(program, meter, {});
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      for (const ClauseId clause : clauses[i]) {
        const std::size_t before = facts[i].size();
        add_answers(program, grounder, clause, facts[i]);
        if (facts[i].size() > before || !warn) continue;
        warn(
            program.locate(program.clauses[clause].place),
            fmt::format("this rule derives no {}/{}, as its body never holds; correct the body, or "
                        "remove the rule",
                        wanted[i].name, wanted[i].arity));
      }
    }
  } catch (const Fault& fault) {
    program.fail(fault.kind(), fault.what(), {});
  } catch (const Error& error) {
    if (error.kind() != "ArithmeticError") throw;
    check_goals(program, facts, check, [&](const Location& where, const std::string& message) {
      if (where.line == error.where().line && where.column == error.where().column)
        throw input_error(error.kind(), message, where);
    });
    throw;
  }
  if (warn) check_goals(program, facts, check, warn);
  return facts;
}

bool states_facts_of(const Source& source, Signature signature, const Limits& limits) {
  Terms terms;
  Meter meter(limits);
  Program program(terms);
  read_program({&source, 1}, false, program, meter);
  return !first_uncertainty(program) && !clauses_of(program, signature).empty();
}

}  // namespace oddsmith::logic
