#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "read/logic/terms/terms.hpp"

namespace oddsmith::logic {

/// A place in one of a program's files, which are numbered in the order they were read.
struct Place {
  std::uint32_t file = 0;
  int line = 1;
  int column = 1;
};

struct Token {
  enum class Type : std::uint8_t {
    name,      ///< A word in lower case, or an operator symbol.
    quoted,    ///< An atom in quotes.
    constant,  ///< A number or a string.
    variable,
    punctuation,  ///< A bracket, a comma or a bar.
    stop,
    end,
  };

  Type type = Type::end;
  std::string_view text;  ///< As written.
  Term value = no_term;   ///< Of a quoted atom or a constant.
  Place place;
  bool applied = false;  ///< Whether "(" follows with no space between.

  [[nodiscard]] bool is(char mark) const { return type == Type::punctuation && text[0] == mark; }
  [[nodiscard]] bool is(std::string_view name) const { return type == Type::name && text == name; }
};

/// Splits a text into tokens. Copy it to look ahead. The text and its name must outlive it.
class Lexer {
 public:
  Lexer(Terms& terms, std::string_view text, std::string_view name, std::uint32_t file)
      : terms_(&terms), text_(text), name_(name), file_(file) {}

  /// Throws: Error.
  Token next();
  /// Requires: it is not the end.
  [[nodiscard]] std::size_t offset(const Token& token) const {
    return token.text.data() - text_.data();
  }

  [[noreturn]] void fail(Place place, const std::string& message,
                         const char* kind = "ParseError") const;

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  [[nodiscard]] Place here() const {
    return {file_, line_, static_cast<int>(at_ - line_start_) + 1};
  }
  void advance();
  void skip_layout();
  Term number();
  Term integer(int base);
  Term quotation();
  void escape(std::string& out);

  Terms* terms_;
  std::string_view text_;
  std::string_view name_;
  std::uint32_t file_;
  std::size_t at_ = 0;
  std::size_t line_start_ = 0;
  int line_ = 1;
};

/// Whether `c` is one of the characters that operators are made of.
[[nodiscard]] bool is_symbol(char c);

/// Whether `text` reads back as one atom without quotes.
[[nodiscard]] bool is_plain_atom(std::string_view text);

}  // namespace oddsmith::logic
