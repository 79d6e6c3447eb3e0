#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "read/logic/ground/output.hpp"

namespace oddsmith::logic {

using TableId = std::uint32_t;
using AnswerId = std::uint32_t;

/// An instance of a call, and where it holds.
struct Answer {
  Term term;
  Literal literal;
  TableId table;
  AnswerId next = none;
};

/// The answers of one call, up to the names of its variables, in the order they were found.
struct Table {
  Term call;
  PredicateId predicate;
  AnswerId first = none;
  AnswerId last = none;
  std::uint32_t consumers = none;  ///< The grounder's list of what waits for more answers.
  std::uint32_t position = none;   ///< On the grounder's completion stack; `none` once complete.
  Literal any = never;             ///< Holds where some answer does; `never` until asked for.
  /// For `findall`: the written clauses are run in order, and each proof is an answer of its own.
  bool proofs = false;
  bool merges = true;    ///< Whether equal answers become one.
  bool general = false;  ///< Whether some answer has variables.

  [[nodiscard]] bool complete() const { return position == none; }
};

/// All tables, and the atoms and rules that their answers put in the formula. The tables of a pure
/// predicate share one node for each ground atom; other tables have nodes of their own.
class Tables {
 public:
  Tables(Program& program, Output& output) : program_(&program), output_(&output) {}

  /// `call` is normal. Returns `none` if there is no such table.
  [[nodiscard]] TableId find(Term call, bool proofs);
  TableId add(Term call, PredicateId predicate, bool proofs);
  /// A complete table of given answers, which `find` never returns.
  TableId add_listed(std::span<const std::pair<Term, Literal>> answers);

  /// Where a ground atom holds, if all of its rules are already in the formula; else `never`.
  [[nodiscard]] Literal settled(Term atom) const {
    return atom < slots_.size() && slots_[atom].settled ? slots_[atom].literal : never;
  }

  /// Records that `term`, an instance of the table's call, holds where all of `body` does. Returns
  /// whether that is a new answer.
  bool derive(TableId id, Term term, std::span<const Literal> body, Place place);
  void complete(TableId id);
  /// Drops an incomplete table, so that the same call starts afresh. Its rules remain valid.
  void forget(TableId id) { slot(key(tables_[id].call, tables_[id].proofs)).table = none; }

  /// Where the table has some answer. An incomplete table gets an atom that completion defines.
  Literal any_answer(TableId id, Place place);

  [[nodiscard]] Table& operator[](TableId id) { return tables_[id]; }
  [[nodiscard]] const Answer& answer(AnswerId id) const { return answers_[id]; }
  [[nodiscard]] std::size_t size() const { return tables_.size() + answers_.size(); }
  /// The predicate with the most calls and answers, favouring a recursion over what it calls.
  [[nodiscard]] PredicateId largest_predicate() const;

 private:
  /// What is known of one term.
  struct Slot {
    TableId table = none;
    AnswerId answer =
        none;  ///< Its first as an instance of an open call; later ones are in the index.
    Literal literal = never;
    bool settled = false;
  };

  Slot& slot(Term term);
  Term key(Term call, bool proofs);
  [[nodiscard]] bool shares_atoms(const Table& table) const;
  AnswerId find_or_add(TableId id, Term term);
  AnswerId append(TableId id, Term term, Literal literal);
  void define_any(const Table& table);

  Program* program_;
  Output* output_;
  std::vector<Table> tables_;
  std::vector<Answer> answers_;
  std::vector<Slot> slots_;
  HashIndex answer_index_;
};

}  // namespace oddsmith::logic
