#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <unordered_map>
#include <vector>

#include "read/logic/ground/clause_index.hpp"
#include "read/logic/ground/tables.hpp"

namespace oddsmith::logic {

/// Tabled resolution that writes what it proves into a formula. Uncertain goals are assumed to
/// succeed, and become the literals of a ground rule.
///
/// Scheduling is local: a new call runs to completion before its caller sees an answer, unless it
/// depends on a call that is still open, and then the two complete together. All pending work is on
/// one explicit stack, so that the depth of a recursion costs only memory.
class Grounder {
 public:
  /// The stated limits. Each grows with the number of clauses, so that data alone never meets one.
  struct Allowance {
    std::uint64_t steps = 100'000'000;
    std::uint64_t size = 6'000'000;   ///< Calls and answers.
    std::uint64_t depth = 2'000'000;  ///< Of open calls, and of terms.
  };

  struct Solution {
    Term term;
    Literal literal;
  };

  /// Requires: the program has been analysed.
  Grounder(Program& program, Meter& meter, const Allowance& allowance);

  /// The answers of any goal, which is normal. Throws: Error; LimitReached. After an Error, the
  /// grounder may still be used.
  std::vector<Solution> solve(Term goal, Place place);
  /// The answers that one clause gives, as instances of its head.
  std::vector<Solution> solve_clause(ClauseId id);

  [[nodiscard]] Output& output() { return output_; }
  /// Whether some negation was met inside a recursion. If not, there is no cycle through one.
  [[nodiscard]] bool negation_in_recursion() const { return negation_in_recursion_; }

  /// Where a directive is proved, this receives what it asserts and retracts.
  std::vector<Change>* changes = nullptr;

 private:
  /// How far a clause instance has come.
  struct Progress {
    ClauseId clause = none;
    TableId table = none;    ///< Receives the answer.
    std::uint32_t next = 0;  ///< The next goal, or the start of the movable run that is under way.
    std::uint32_t done = 0;  ///< A bit for each goal of that run that has been started.
    std::uint32_t current = none;  ///< The goal being run.
    Term goal = no_term;           ///< What its answers are to be unified with.
  };
  /// A suspended clause instance. Its bindings and literals are stored from `data` on.
  struct Frame {
    Progress progress;
    std::uint32_t data = 0;
    std::uint32_t variables = 0;
    std::uint32_t literals = 0;
  };
  enum class Step : std::uint8_t {
    clauses,   ///< Try the next clause for a table.
    finish,    ///< Feed the consumers of a table's component, then complete it.
    consume,   ///< The table has run: start on its answers.
    negate,    ///< The table has run: go on where it has no answer.
    collect,   ///< The table has run: make the lists for `findall` or `all`.
    answers,   ///< Go on with the next answer of a complete table.
    facts,     ///< Go on with the next matching fact.
    between,   ///< Go on with the next integer.
    elements,  ///< Go on with the next item of a list.
  };
  struct Task {
    Step step;
    std::uint32_t subject = none;  ///< A table, an answer or a list, as the step needs.
    std::uint32_t count = 0;       ///< Items passed, or for `finish` the older part of `waiting_`.
    Frame frame{};
    ClauseIndex::Cursor cursor{};
  };
  /// A clause instance that called an incomplete table.
  struct Consumer {
    Frame frame;
    TableId table;
    std::uint32_t next;
    AnswerId seen = none;
    bool waiting = false;
  };

  // grounder.cpp: scheduling.
  std::vector<Solution> run(Term goal, PredicateId predicate, Place place);
  bool perform();
  bool next_clause(Task& task);
  bool next_fact(Task& task);
  bool next_answer(Task& task);
  bool finish(const Task& task);
  bool resume(Step step, TableId table);
  bool accept(AnswerId id);
  void depend_on(TableId table);
  void wake(std::uint32_t consumer);
  void open_table(TableId table);
  Frame save(std::vector<std::uint32_t>& storage) const;
  void restore(const Frame& frame, const std::vector<std::uint32_t>& storage);
  Task& push(Step step, std::uint32_t subject);
  void pop();

  // goals.cpp: running a body.
  void proceed();
  const Goal& select(const Clause& clause);
  [[nodiscard]] int readiness(const Goal& goal) const;
  bool call(Term goal, PredicateId id, Step step);
  void conclude(const Clause& clause);
  bool add_literal(Literal literal);

  // control.cpp: builtins with several answers, or that call other goals.
  bool call_builtin(const Builtin& builtin, Term goal);
  bool call_term(Term goal);
  Goal compiled(Term goal, Place place);
  bool next_integer(Task& task);
  bool next_element(Task& task);
  bool match_clauses(Term goal);
  bool collect(TableId table);
  bool consume_listed(Term goal, std::span<const std::pair<Term, Literal>> answers);
  Invocation invocation(Term goal) { return {terms_, bindings_, arithmetic_, meter_, goal}; }

  // outside.cpp
  bool call_function(Term goal);
  bool call_subquery(Term goal);
  bool call_change(Term goal);
  void require_fresh_view(PredicateId predicate, TableId reused);

  // diagnosis.cpp: limits and errors.
  void check_size(Term term) const;
  [[nodiscard]] Place current_place() const;
  [[noreturn]] void report(const Fault& fault);
  void abandon();

  Program& program_;
  Terms& terms_;
  Meter& meter_;
  Allowance allowance_;
  Bindings bindings_;
  Arithmetic arithmetic_;
  Output output_;
  Tables tables_;
  ClauseIndex index_;

  // The clause instance being run; `bindings_` belongs to it too.
  Progress at_;
  std::vector<Literal> literals_;
  Place root_place_;

  std::vector<Task> tasks_;
  std::vector<std::uint32_t> task_data_;
  std::vector<Consumer> consumers_;
  std::vector<std::uint32_t> consumer_data_;
  std::vector<std::uint32_t> waiting_;  // Consumers that may have answers to see.
  std::vector<TableId> incomplete_;     // The completion stack.
  std::vector<std::uint32_t> leaders_;  // The positions on it at which a component starts.
  std::unordered_map<Term, Goal> compiled_;
  bool negation_in_recursion_ = false;
  std::unique_ptr<Grounder> inner_;  // For subqueries.
  int nesting_ = 0;
  // In a directive: what it has called and changed, and the calls that made changes.
  std::set<PredicateId> called_;
  std::set<PredicateId> changed_;
  std::set<TableId> changing_;
};

}  // namespace oddsmith::logic
