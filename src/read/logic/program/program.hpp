#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "oddsmith/source.hpp"
#include "read/logic/builtins/builtins.hpp"
#include "read/logic/environment.hpp"
#include "read/logic/syntax/lexer.hpp"
#include "read/logic/terms/terms.hpp"
#include "support/error.hpp"

namespace oddsmith::logic {

using PredicateId = std::uint32_t;
using ClauseId = std::uint32_t;

/// One literal of a flat body. Nested control constructs have become helper predicates.
struct Goal {
  Term term;
  PredicateId predicate;
  Place place;
  bool negated = false;  ///< Then the predicate is no builtin.
  /// Set by the analysis: this goal and the next `movable - 1` may run in any order.
  std::uint8_t movable = 0;
};

struct Clause {
  /// Only its arguments count: it is a head of whichever predicate lists the clause.
  Term head = no_term;
  std::uint32_t variables = 0;
  std::uint32_t choice = none;  ///< The labelled clause that this is one head of.
  std::uint32_t alternative = 0;
  Term written_body = atoms::truth;
  Place place;
  std::vector<Goal> body;
};

/// The heads of a probabilistic clause or of a decision clause.
struct Choice {
  Term heads;    ///< A tuple.
  Term labels;   ///< A tuple, or `no_term` for decisions.
  Term written;  ///< The heads with their negations.
  Term binding;  ///< A tuple of all the clause's variables; each value gets its own coin.
};

struct Predicate {
  Term name = no_term;
  std::uint32_t arity = 0;
  const Builtin* builtin = nullptr;
  std::vector<ClauseId> written;
  /// Clauses with the same answers as the written ones, but other proofs.
  std::optional<std::vector<ClauseId>> rewritten;
  bool declared = false;      ///< Calling it is no error even if it has no clauses.
  bool from_library = false;  ///< A program's own definition replaces it.

  // What the analysis found. The defaults are safe for any predicate.
  bool facts = false;     ///< It has only ground, certain facts.
  bool pure = false;      ///< Which instances hold does not depend on how it is called.
  bool relation = false;  ///< Pure, and any call has finitely many answers, all ground.
  bool datalog = false;   ///< A relation, or else plain Datalog whose answers may keep variables.
  bool grounds = false;   ///< Every answer is ground.
  bool inspected = true;  ///< An impure caller may see which variables its answers leave unbound.
  std::uint32_t source = none;  ///< An argument that, where ground, makes it a relation.
  bool cyclic = false;
  bool uncertain = true;
  bool recursive = true;           ///< It is, or depends on, a recursion with uncertainty in it.
  std::uint32_t component = none;  ///< In the call graph; callees have lower numbers.

  [[nodiscard]] const std::vector<ClauseId>& clauses() const {
    return rewritten ? *rewritten : written;
  }
};

/// A constraint or an objective. Each element is the one clause of a hidden predicate, whose first
/// two arguments are the event and the weight.
struct SumDeclaration {
  std::vector<PredicateId> elements;
  Term lower = no_term;
  Term upper = no_term;
  bool minimize = false;
  Place place;
};

/// A program in the form that is analysed, rewritten and grounded. Adding to it moves nothing.
class Program {
 public:
  explicit Program(Terms& store) : terms(store) {}

  /// The predicate of a callable term; made, without clauses, if it is new.
  PredicateId predicate_of(Term goal) { return predicate(terms.name(goal), terms.arity(goal)); }
  PredicateId predicate(Term name, std::uint32_t arity);
  /// A new predicate that no program text can name.
  PredicateId hidden_predicate(std::string name, std::size_t arity);
  ClauseId add(Clause clause);

  /// `name/arity`.
  [[nodiscard]] std::string indicator(PredicateId id) const;
  [[nodiscard]] Location locate(Place place) const {
    return {files[place.file], place.line, place.column};
  }
  [[nodiscard]] bool in_library(Place place) const { return place.file >= first_library; }
  [[noreturn]] void fail(const char* kind, const std::string& message, Place place) const {
    throw input_error(kind, message, locate(place));
  }

  Terms& terms;
  std::vector<std::string> files;
  std::uint32_t first_library = none;  ///< Among the files, of which the libraries are the last.
  std::deque<Predicate> predicates;
  std::deque<Clause> clauses;
  std::vector<Choice> choices;
  std::vector<SumDeclaration> constraints;
  std::optional<SumDeclaration> objective;
  std::optional<std::int64_t> budget;
  bool unknown_fails = false;
  Environment environment;
  /// Of each clause's variables, by its file, line and column. They are kept only for learning.
  std::map<std::tuple<std::uint32_t, int, int>, std::vector<std::string>> variable_names;
  /// Of the calls of its functions so far, as answers.
  std::unordered_map<Term, std::vector<std::pair<Term, Literal>>> results;

 private:
  HashIndex index_;
};

/// A clause that a directive asserts, or retracts.
struct Change {
  Term clause;
  ClauseId retracted;  ///< Or `none`.
  Place place;
};
/// Proves a directive, on the program as it stands.
using DirectiveRunner = std::function<std::vector<Change>(Term goal, Place place)>;

/// Throws: the Error that says what to write instead.
[[noreturn]] void refuse_directive(const Program& program, Term goal, Place place);

/// Parses the sources, and the files and libraries that they import, into `program`.
/// `decision/1` declares decisions only `with_decisions`. Throws: Error; LimitReached.
void read_program(std::span<const Source> sources, bool with_decisions, Program& program,
                  Meter& meter, const DirectiveRunner& run = {});

}  // namespace oddsmith::logic
