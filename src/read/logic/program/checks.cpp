#include "read/logic/program/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "read/logic/builtins/builtins.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min(
          {previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

namespace {

/// The name and arity of the likeliest intended predicate, or nothing.
std::string near_miss(const Program& program, const Predicate& unknown) {
  const Terms& terms = program.terms;
  const std::string_view name = terms.text(unknown.name).substr(0, 100);
  std::size_t best = 2 * std::min<std::size_t>(name.size() / 3, 2) + 2;
  std::string suggestion;
  const auto consider = [&](std::string_view other, std::uint32_t arity) {
    const std::size_t cost =
        2 * edit_distance(name, other.substr(0, 100)) + (arity == unknown.arity ? 0 : 1);
    if (cost >= best) return;
    best = cost;
    suggestion = std::string(other) + "/" + std::to_string(arity);
  };
  for (const Predicate& other : program.predicates) {
    if (!other.written.empty() && !terms.hidden(other.name)) {
      consider(terms.text(other.name), other.arity);
    }
  }
  for (const Builtin& builtin : builtins()) {
    if (!builtin.replaceable && builtin.arity < 10) consider(builtin.name, builtin.arity);
  }
  return suggestion;
}

std::string remedy(const Program& program, const Predicate& unknown) {
  const std::string miss = near_miss(program, unknown);
  const std::string name(program.terms.text(unknown.name));
  if (!miss.starts_with(name + "/")) {
    for (const Library& library : libraries()) {
      if (library.text.find("\n" + name + "(") == std::string_view::npos) continue;
      return "add `:- use_module(library(" + std::string(library.name) + ")).`";
    }
  }
  if (!miss.empty()) return "did you mean " + miss + "?";
  return "define it, or add `:- unknown(fail).` to let such calls fail";
}

}  // namespace

void require_defined(const Program& program, PredicateId id) {
  const Predicate& predicate = program.predicates[id];
  if (!predicate.written.empty() || predicate.declared || program.unknown_fails) return;
  throw Fault("UnknownClause",
              "no clauses define " + program.indicator(id) + "; " + remedy(program, predicate));
}

void check_labels(const Program& program, const Arithmetic& arithmetic) {
  const Terms& terms = program.terms;
  for (const Clause& clause : program.clauses) {
    if (clause.choice == none || program.choices[clause.choice].labels == no_term) continue;
    const Term label = terms.arg(program.choices[clause.choice].labels, clause.alternative);
    if (!terms.numeric(label) || (arithmetic.real(label) >= 0 && arithmetic.real(label) <= 1)) {
      continue;
    }
    program.fail(
        "InvalidValue",
        "the probability " + brief(terms, label) + " is outside [0, 1]; write a number from 0 to 1",
        clause.place);
  }
}

std::vector<bool> used_names(const Program& program) {
  const Terms& terms = program.terms;
  std::vector<bool> used(terms.size());
  std::vector<bool> visited(terms.size());
  std::vector<Term> pending;
  for (const Clause& clause : program.clauses) {
    for (const Goal& goal : clause.body) pending.push_back(goal.term);
    for (std::uint32_t i = 0; i < terms.arity(clause.head); ++i) {
      pending.push_back(terms.arg(clause.head, i));
    }
    while (!pending.empty()) {
      const Term term = pending.back();
      pending.pop_back();
      if (is_variable(term) || visited[term]) continue;
      visited[term] = used[terms.name(term)] = true;
      for (std::uint32_t i = 0; i < terms.arity(term); ++i) pending.push_back(terms.arg(term, i));
    }
  }
  return used;
}

void warn_of_unused_facts(const Program& program, const WarningSink& warn) {
  const Terms& terms = program.terms;
  if (!warn || program.choices.empty()) return;
  const std::vector<bool> used = used_names(program);
  for (PredicateId id = 0; id < program.predicates.size(); ++id) {
    const Predicate& predicate = program.predicates[id];
    if (used[predicate.name] || terms.hidden(predicate.name)) continue;
    for (const ClauseId clause_id : predicate.written) {
      const Clause& clause = program.clauses[clause_id];
      if (clause.choice == none || !clause.body.empty()) continue;
      // An unused head of a disjunction only takes up the rest of the probability.
      if (terms.arity(program.choices[clause.choice].labels) != 1) continue;
      warn(program.locate(clause.place), "nothing uses the probabilistic fact " +
                                             program.indicator(id) +
                                             "; check its spelling, or remove it");
      break;
    }
  }
}

void warn_of_slips(const Program& program, const WarningSink& warn) {
  const Terms& terms = program.terms;
  if (!warn) return;
  std::vector<bool> called(terms.size());
  for (const Clause& clause : program.clauses) {
    for (const Goal& goal : clause.body) {
      if (terms.callable(goal.term)) called[terms.name(goal.term)] = true;
    }
    if (terms.is(clause.head, atoms::colon, 2) && terms.numeric(terms.arg(clause.head, 0)) &&
        print(terms, terms.arg(clause.head, 0)).starts_with("0.")) {
      warn(program.locate(clause.place), "one colon makes a scope; write `::` for a probability");
    }
  }
  for (const Predicate& predicate : program.predicates) {
    if (predicate.written.empty() || terms.hidden(predicate.name) || called[predicate.name])
      continue;
    const std::string_view name = terms.text(predicate.name);
    if (name == "do" && predicate.arity <= 2 && !used_names(program)[predicate.name]) {
      warn(program.locate(program.clauses[predicate.written[0]].place),
           "do(x) is an ordinary fact, which nothing uses; to intervene, replace the clauses for x "
           "by the fact `x.` or by `0::x.`, and to observe it write `evidence(x).`");
    }
    const std::uint32_t usual = name == "query" ? 1 : 2;
    if ((name == "query" || name == "utility" || (name == "evidence" && predicate.arity != 1)) &&
        predicate.arity != usual && !used_names(program)[predicate.name]) {
      warn(program.locate(program.clauses[predicate.written[0]].place),
           fmt::format("{0}/{1} is an ordinary fact, which nothing uses; did you mean {0}/{2}?",
                       name, predicate.arity, usual));
    }
    for (const auto& [meant, arity] : {std::pair<std::string_view, std::uint32_t>{"query", 1},
                                       {"evidence", 1},
                                       {"evidence", 2},
                                       {"utility", 2}}) {
      if (predicate.arity != arity || name.size() > 10 || edit_distance(name, meant) != 1) continue;
      warn(program.locate(program.clauses[predicate.written[0]].place),
           "no rule calls " + std::string(name) + "; did you mean " + std::string(meant) + "?");
    }
  }
}

}  // namespace oddsmith::logic
