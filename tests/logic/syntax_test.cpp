#include <random>

#include "logic/programs.hpp"
#include "oracle/seeds.hpp"
#include "read/logic/syntax/parser.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic::testing {
namespace {

class Syntax : public ::testing::Test {
 protected:
  Term parse(const std::string& text) {
    return Parser(terms_, meter_, Lexer(terms_, text, "test.pl", 0)).single_term();
  }
  std::string reprint(const std::string& text) { return print(terms_, parse(text)); }

  Term random_term(std::mt19937& rng, int depth) {
    static constexpr std::array leaves = {"a", "'B c'", "1", "-1", "-2.5", "[]", "\"s\"", "1e-400"};
    static constexpr std::array binary = {"+", "-", "*", "**", "<", ",", ";", ":", "mod", ".", "f"};
    static constexpr std::array unary = {"-", "\\+", "not", "g"};
    if (depth == 0 || rng() % 4 == 0) return parse(leaves[rng() % leaves.size()]);
    const Term first = random_term(rng, depth - 1);
    if (rng() % 4 == 0) return terms_.make(terms_.atom(unary[rng() % unary.size()]), {first});
    const Term second = random_term(rng, depth - 1);
    return terms_.make(terms_.atom(binary[rng() % binary.size()]), {first, second});
  }

  Limits limits_;
  Meter meter_{limits_};
  Terms terms_;
};

TEST_F(Syntax, OperatorsGroupByPriority) {
  EXPECT_EQ(parse("1 + 2 * 3 - 4"), parse("-(+(1, *(2, 3)), 4)"));
  EXPECT_EQ(parse("2 ** 3 ** -1"), parse("**(2, **(3, -1))"));
  EXPECT_EQ(parse("a :- b, \\+ c ; d"), parse("a :- ((b, (\\+ c)) ; d)"));
  EXPECT_EQ(parse("1/3::\\+a; ?::b <- c"), parse("(((1/3) :: (\\+ a)) ; (? :: b)) <- c"));
}

TEST_F(Syntax, ReadsNumbersQuotesAndComments) {
  EXPECT_EQ(reprint("[0x10, 0b11, .5, 1e3, 1.0e-400, 123456789012345678901234567890]"),
            "[16, 3, 0.5, 1000.0, 1e-400, 123456789012345678901234567890]");
  EXPECT_EQ(parse("'it''s' /* a comment */ % another"), parse("'it\\'s'"));
  EXPECT_EQ(parse("'\\x41\\\\u00e9'"), parse("'A\xC3\xA9'"));
  EXPECT_EQ(parse("'x'"), parse("x"));
  EXPECT_NE(parse("\"x\""), parse("x"));
  EXPECT_NE(parse("'1'"), parse("1"));
  EXPECT_NE(parse("1.0"), parse("1"));
}

TEST_F(Syntax, PrintsAsProbLogDoes) {
  EXPECT_EQ(reprint("f('b', \"s\", [1,2|x], (p,q), 1 + 2 * 3, 1.0)"),
            "f('b',\"s\",[1, 2 | x],(p, q),1+2*3,1.0)");
}

TEST_F(Syntax, ReadsBackWhatItPrints) {
  for (std::uint32_t seed = 0; seed < oddsmith::testing::seeds(3000); ++seed) {
    std::mt19937 rng(seed);
    const Term term = random_term(rng, 4);
    ASSERT_EQ(parse(print(terms_, term)), term) << print(terms_, term);
  }
}

TEST(SyntaxErrors, SayWhereAndWhatToDo) {
  expect_error("a.\nb :- c\nd.", "ParseError 2:7", "full stop");
  expect_error("a :- b c.", "ParseError 1:8", "found `c`");
  expect_error("a :- , b.", "ParseError 1:6", "expected a term");
  expect_error("a.\n  p(1, 2.", "UnmatchedCharacter 2:4", "add `)`");
  expect_error("a('x).", "UnmatchedCharacter 1:3");
  expect_error("a. /* b.", "UnmatchedCharacter 1:4");
  expect_error("a :- X = 1 = 2.", "ParseError 1:12", "brackets");
  expect_error("Edge(a, b).", "ParseError 1:1", "lower case");
  expect_error("1e999::a.", "InvalidValue 1:1");
  expect_error("#maximise { a => 1. }", "ParseError 1:2", "maximize");
  expect_error("{ a => 1. }.", "ParseError 1:1", "no bound");
  expect_error("{ a :- b. } 2.", "ParseError 1:5", "=>");
}

TEST(SyntaxErrors, DamagedProgramsEndInAnErrorOrAModel) {
  const std::string valid = R"(2
    :- use_module(library(lists)).
    n(1). n('b'). 0.5::e(X,Y); 0.2::f(X) :- n(X), n(Y), \+ X = Y. ?::d(X) :- member(X, [1|[2]]).
    p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y). c(X) :- d(Y), p(X,Y) ; findall(Z, f(Z), [X]).
    1 { d(X) => 2*X :- between(1,2,X). } 3. #maximize { c(1) => 1. } evidence(f(1), false).)";
  for (std::uint32_t seed = 0; seed < oddsmith::testing::seeds(4000); ++seed) {
    std::mt19937 rng(seed);
    std::string text = valid;
    const std::size_t at = rng() % text.size();
    const std::size_t from = rng() % text.size();
    const std::size_t removed = rng() % 4;
    text.replace(at, removed, valid.substr(from, rng() % 4));
    EXPECT_EQ(error_of(text).find(" 0:0 "), std::string::npos) << text;
  }
}

}  // namespace
}  // namespace oddsmith::logic::testing
