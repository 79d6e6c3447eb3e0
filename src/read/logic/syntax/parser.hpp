#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "read/logic/syntax/lexer.hpp"
#include "read/logic/syntax/printer.hpp"
#include "read/logic/terms/fault.hpp"

namespace oddsmith::logic {

/// A clause, a directive or a sum, as written. Variables are numbered from 0 in each clause and in
/// each element.
struct Statement {
  enum class Type : std::uint8_t { clause, constraint, maximize, minimize };
  /// `event => weight :- body`.
  struct Element {
    Term event;
    Term weight;
    Term body;
    Place place;
  };
  struct Mark {
    Term term;
    Place place;
  };

  Type type = Type::clause;
  Place place;
  Term term = no_term;    ///< Of a clause.
  std::size_t begin = 0;  ///< Of a clause too: its first byte, and the one after its full stop.
  std::size_t end = 0;
  Term lower = no_term;  ///< Of a constraint, if given.
  Term upper = no_term;
  std::vector<Element> elements;
  std::vector<Mark> marks;  ///< Where the callable subterms start, in the order that they end.
};

/// Reads statements one by one. Only brackets recurse, and no deeper than `max_nesting`.
/// Every member throws Error for a syntax error.
class Parser {
 public:
  static constexpr int max_nesting = 2000;

  Parser(Terms& terms, Meter& meter, const Lexer& lexer);

  /// Call first: consumes an integer that stands alone on the first line that is not blank.
  std::optional<std::int64_t> budget();
  /// Returns false at the end of the text.
  bool next(Statement& statement);
  /// Reads the whole text as one term, with or without a full stop.
  Term single_term();
  /// Those of the clause that was read last, by number.
  [[nodiscard]] std::vector<std::string_view> variable_names() const;

 private:
  /// What ends an expression, besides a token that is no operator.
  enum class Until : std::uint8_t { anything, comma, arrow, neck };
  struct Operand {
    Term term;
    Place place;
  };
  struct Pending {
    const Operator* op;
    bool prefix;
    Place place;
  };

  void advance();
  [[nodiscard]] Token ahead() const { return Lexer(lexer_).next(); }
  [[noreturn]] void expected(std::string_view what) const;
  void close(char bracket, const Token& opening, std::string_view alternatives);

  Term expression(Until until);
  [[nodiscard]] const Operator* prefix_here() const;
  [[nodiscard]] const Operator* infix_here(Until until) const;
  void reduce();
  Term negative(Term number);
  Term primary();
  Term named();
  Term aggregate(Term function);
  Term list();
  Term variable_named(std::string_view name);
  void forget_variables();

  void sum(Statement& statement);
  Statement::Element element();
  [[nodiscard]] bool at_upper_bound() const;

  Terms* terms_;
  Meter* meter_;
  Lexer lexer_;
  Token token_;
  Place previous_end_;
  int nesting_ = 0;
  std::uint32_t variable_count_ = 0;
  std::unordered_map<std::string_view, std::uint32_t> variables_;
  std::vector<Operand> operands_;
  std::vector<Pending> pending_;
  std::vector<Term> arguments_;
  std::vector<Statement::Mark> marks_;
};

}  // namespace oddsmith::logic
