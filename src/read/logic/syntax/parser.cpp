#include "read/logic/syntax/parser.hpp"

#include <string>

namespace oddsmith::logic {

using Type = Token::Type;

namespace {

/// Whether `next` starts with `mark`, straight after `token`.
bool runs_into(const Token& token, const Token& next, char mark) {
  return next.text.starts_with(mark) && next.text.data() == token.text.data() + token.text.size();
}

constexpr const char* unequal = "write `=\\=` for numbers that differ, or `\\=` for terms";

}  // namespace

Parser::Parser(Terms& terms, Meter& meter, const Lexer& lexer)
    : terms_(&terms), meter_(&meter), lexer_(lexer), token_(lexer_.next()) {}

void Parser::advance() {
  meter_->tick();
  previous_end_ = token_.place;
  previous_end_.column += static_cast<int>(token_.text.size());
  token_ = lexer_.next();
}

void Parser::expected(std::string_view what) const {
  if (token_.is("!") && runs_into(token_, ahead(), '='))
    lexer_.fail(token_.place, std::string("`!=` is no operator; ") + unequal);
  const std::string wanted = "expected " + std::string(what);
  if (token_.type == Type::end) lexer_.fail(previous_end_, wanted + ", found the end of the text");
  lexer_.fail(token_.place, wanted + ", found `" + std::string(token_.text.substr(0, 40)) + "`");
}

void Parser::close(char bracket, const Token& opening, std::string_view alternatives) {
  if (token_.is(bracket)) return advance();
  if (token_.type == Type::stop && runs_into(token_, ahead(), '.')) {
    lexer_.fail(token_.place,
                "`..` is no operator; write range(1, 4) for the domain of a decision, or "
                "between(1, 4, X) in a rule");
  }
  if (token_.type == Type::stop || token_.type == Type::end) {
    lexer_.fail(opening.place,
                "this `" + std::string(opening.text) + "` is never closed; add `" + bracket + "`",
                "UnmatchedCharacter");
  }
  expected(std::string(alternatives) + " or `" + bracket + "`");
}

std::optional<std::int64_t> Parser::budget() {
  if (token_.type != Type::constant || terms_->kind(token_.value) == Kind::real ||
      !terms_->numeric(token_.value)) {
    return std::nullopt;
  }
  const Token after = ahead();
  if (after.type != Type::end && (after.place.line == token_.place.line || after.is("::"))) {
    return std::nullopt;
  }
  const Term count = token_.value;
  advance();
  return terms_->kind(count) == Kind::big ? std::numeric_limits<std::int64_t>::max()
                                          : terms_->integer_value(count);
}

bool Parser::next(Statement& statement) {
  if (token_.type == Type::end) return false;
  forget_variables();
  marks_.clear();
  statement.place = token_.place;
  statement.begin = lexer_.offset(token_);
  statement.term = statement.lower = statement.upper = no_term;
  statement.elements.clear();
  statement.type = Statement::Type::constraint;
  if (token_.is("#")) {
    advance();
    if (!token_.is("maximize") && !token_.is("minimize")) expected("`maximize` or `minimize`");
    statement.type = token_.is("maximize") ? Statement::Type::maximize : Statement::Type::minimize;
    advance();
    sum(statement);
  } else if (token_.is('{')) {
    sum(statement);
  } else if (const Term term = expression(Until::anything);
             token_.is('{') && token_.place.line == previous_end_.line) {
    statement.lower = term;
    sum(statement);
  } else {
    if (token_.type != Type::stop) {
      if (token_.place.line > previous_end_.line) {
        lexer_.fail(previous_end_, "expected a full stop at the end of this clause");
      }
      expected("an operator, a comma or a full stop");
    }
    statement.end = lexer_.offset(token_) + 1;
    advance();
    statement.type = Statement::Type::clause;
    statement.term = term;
  }
  statement.marks.swap(marks_);
  return true;
}

Term Parser::single_term() {
  const Term term = expression(Until::anything);
  if (token_.type == Type::stop) advance();
  if (token_.type != Type::end) expected("one atom and nothing more");
  return term;
}

void Parser::sum(Statement& statement) {
  const Token opening = token_;
  if (!token_.is('{')) expected("`{`");
  advance();
  while (!token_.is('}') && token_.type != Type::end) statement.elements.push_back(element());
  close('}', opening, "an element");
  if (statement.type == Statement::Type::constraint) {
    if (at_upper_bound()) statement.upper = expression(Until::neck);
    if (statement.lower == no_term && statement.upper == no_term) {
      lexer_.fail(opening.place,
                  "this sum has no bound; write a bare number, with no `<=`, before `{` or after "
                  "`}`, or put #maximize or #minimize before it");
    }
  }
  if (token_.type == Type::stop) advance();
}

// The closing full stop is optional, so a number after the brace may start the next statement.
bool Parser::at_upper_bound() const {
  const bool same_line = token_.place.line == previous_end_.line;
  if (token_.type != Type::constant) {
    return same_line && (token_.is("-") || token_.is("+") || token_.is('('));
  }
  const Token after = ahead();
  if (after.type == Type::stop || after.type == Type::end) return true;
  const bool starts_sum = after.is('{') && after.place.line == token_.place.line;
  return same_line && !after.is("::") && !starts_sum;
}

Statement::Element Parser::element() {
  forget_variables();
  Statement::Element result{no_term, no_term, atoms::truth, token_.place};
  result.event = expression(Until::arrow);
  if (token_.type == Type::stop && ahead().is("=>")) advance();
  if (!token_.is("=>")) expected("`=>` and a weight");
  advance();
  result.weight = expression(Until::neck);
  if (token_.is(":-") || token_.is("<-")) {
    advance();
    result.body = expression(Until::anything);
  }
  if (token_.type == Type::stop) {
    advance();
  } else if (!token_.is('}')) {
    expected("a full stop or `}`");
  }
  return result;
}

const Operator* Parser::prefix_here() const {
  if (token_.type != Type::name) return nullptr;
  const Operator* op = prefix_operator(token_.text);
  if (op == nullptr) return nullptr;
  if (token_.applied) return token_.is(":-") ? op : nullptr;
  // An operator with nothing to apply to is an atom.
  const Token after = ahead();
  if (after.type == Type::punctuation) return after.is('(') || after.is('[') ? op : nullptr;
  return after.type == Type::stop || after.type == Type::end ? nullptr : op;
}

const Operator* Parser::infix_here(Until until) const {
  if (token_.is(',')) {
    return until == Until::comma || until == Until::neck ? nullptr : infix_operator(",");
  }
  if (token_.type != Type::name || (until == Until::arrow && token_.is("=>"))) return nullptr;
  const Operator* op = infix_operator(token_.text);
  const bool in_sum = until == Until::arrow || until == Until::neck;
  return op != nullptr && in_sum && op->priority == 1200 ? nullptr : op;
}

Term Parser::expression(Until until) {
  if (++nesting_ > max_nesting) {
    lexer_.fail(token_.place,
                "brackets are nested more than " + std::to_string(max_nesting) +
                    " deep; use a list, or build the term with rules",
                grounding_limit);
  }
  const std::size_t floor = pending_.size();
  for (;;) {
    while (const Operator* op = prefix_here()) {
      pending_.push_back({op, true, token_.place});
      advance();
    }
    const Place place = token_.place;
    const Term operand = primary();
    operands_.push_back({operand, place});
    const Operator* op = infix_here(until);
    if (op == nullptr) break;
    while (pending_.size() > floor) {
      const Pending& top = pending_.back();
      if (top.op->priority > op->priority) break;
      if (top.op->priority == op->priority) {
        if (top.op->grouping == Grouping::right) break;
        if (op->grouping != Grouping::left) {
          lexer_.fail(token_.place, "the operator `" + std::string(op->text) + "` cannot follow `" +
                                        std::string(top.op->text) +
                                        "`; add brackets, or the comma or full stop between them");
        }
      }
      reduce();
    }
    const Token symbol = token_;
    pending_.push_back({op, false, token_.place});
    advance();
    if (!symbol.is("<")) continue;
    if (runs_into(symbol, token_, '>'))
      lexer_.fail(symbol.place, std::string("`<>` is no operator; ") + unequal);
    if (runs_into(symbol, token_, '=')) {
      lexer_.fail(symbol.place, ahead().is('{') ? "write a bare number, with no `<=`, before `{`"
                                                : "`<=` is no operator; write `=<`");
    }
  }
  while (pending_.size() > floor) reduce();
  --nesting_;
  const Term result = operands_.back().term;
  operands_.pop_back();
  return result;
}

void Parser::reduce() {
  const Pending top = pending_.back();
  pending_.pop_back();
  const Term name = terms_->atom(top.op->text);
  const Term right = operands_.back().term;
  if (top.prefix) {
    const bool sign = name == atoms::minus && terms_->numeric(right);
    operands_.back() = {sign ? negative(right) : terms_->make(name, {right}), top.place};
  } else {
    operands_.pop_back();
    operands_.back().term = terms_->make(name, {operands_.back().term, right});
  }
  marks_.push_back({operands_.back().term, operands_.back().place});
}

Term Parser::negative(Term number) {
  constexpr std::int64_t lowest = std::numeric_limits<std::int64_t>::min();
  const std::string lowest_size = std::to_string(lowest).substr(1);
  if (terms_->kind(number) == Kind::real) return terms_->real(-terms_->real_value(number));
  if (terms_->kind(number) == Kind::integer) {
    const std::int64_t value = terms_->integer_value(number);
    return value == lowest ? terms_->big(lowest_size) : terms_->integer(-value);
  }
  const std::string digits(terms_->text(number));
  if (digits == lowest_size) return terms_->integer(lowest);
  return terms_->big(digits[0] == '-' ? digits.substr(1) : std::string(1, '-') + digits);
}

Term Parser::primary() {
  const Token first = token_;
  if (first.type == Type::name || first.type == Type::quoted) return named();
  if (first.is('[')) return list();
  if (first.is('(')) {
    advance();
    const Term inner = expression(Until::anything);
    close(')', first, "an operator");
    return inner;
  }
  if (first.type != Type::constant && first.type != Type::variable) expected("a term");
  if (first.type == Type::variable && first.applied) {
    lexer_.fail(first.place, "a variable cannot take arguments; start the name `" +
                                 std::string(first.text) + "` in lower case, or use call/N");
  }
  advance();
  return first.type == Type::constant ? first.value : variable_named(first.text);
}

Term Parser::named() {
  const Token first = token_;
  if (first.is(":-") || first.is("::")) expected("a term");
  Term term = first.type == Type::quoted ? first.value : terms_->atom(first.text);
  advance();
  if (first.applied) {
    const Token opening = token_;
    const std::size_t floor = arguments_.size();
    do {
      advance();
      const Term argument = expression(Until::comma);
      arguments_.push_back(argument);
    } while (token_.is(','));
    close(')', opening, "a comma");
    // ProbLog reads \+(a, b) as the negation of a conjunction.
    while ((term == atoms::negation || term == atoms::negation_word) &&
           arguments_.size() > floor + 1) {
      const Term last = arguments_.back();
      arguments_.pop_back();
      arguments_.back() = terms_->make(atoms::comma, {arguments_.back(), last});
    }
    term = terms_->make(term, std::span(arguments_).subspan(floor));
    arguments_.resize(floor);
  } else if (token_.is("<")) {
    term = aggregate(term);
  }
  marks_.push_back({term, first.place});
  return term;
}

// Reads the `<X>` of `avg<X>`, if that is what follows.
Term Parser::aggregate(Term function) {
  Lexer probe = lexer_;
  const Token subject = probe.next();
  if (subject.type != Type::variable || !probe.next().is(">")) return function;
  for (int i = 0; i < 3; ++i) advance();
  return terms_->make(atoms::aggregate, {function, variable_named(subject.text)});
}

Term Parser::list() {
  const Token opening = token_;
  const std::size_t floor = arguments_.size();
  Term tail = atoms::nil;
  advance();
  while (!token_.is(']') || arguments_.size() > floor) {
    const Term item = expression(Until::comma);
    arguments_.push_back(item);
    if (!token_.is(',')) break;
    advance();
  }
  if (token_.is('|')) {
    advance();
    tail = expression(Until::comma);
  }
  close(']', opening, "a comma");
  const Term result = terms_->list(std::span(arguments_).subspan(floor), tail);
  arguments_.resize(floor);
  return result;
}

Term Parser::variable_named(std::string_view name) {
  if (name == "_") return variable(variable_count_++);
  const auto [entry, added] = variables_.try_emplace(name, variable_count_);
  if (added) ++variable_count_;
  return variable(entry->second);
}

std::vector<std::string_view> Parser::variable_names() const {
  std::vector<std::string_view> names(variable_count_, "_");
  for (const auto& [name, number] : variables_) names[number] = name;
  return names;
}

void Parser::forget_variables() {
  if (variable_count_ != 0) variables_ = {};
  variable_count_ = 0;
}

}  // namespace oddsmith::logic
