#include "read/logic/syntax/lexer.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "read/logic/syntax/printer.hpp"
#include "support/error.hpp"
#include "support/unicode.hpp"

namespace oddsmith::logic {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_lower(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; }
bool is_upper(char c) { return (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_word(char c) { return is_lower(c) || is_upper(c) || is_digit(c); }
bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

int digit_value(char c) {
  if (is_digit(c)) return c - '0';
  if (c >= 'a' && c <= 'f') return c - 'a' + 10;
  return c >= 'A' && c <= 'F' ? c - 'A' + 10 : 16;
}

}  // namespace

bool is_symbol(char c) { return is_one_of(c, ":-\\+=<>*/?.@^~#&$;!"); }

bool is_plain_atom(std::string_view text) {
  if (text.empty()) return false;
  if (is_lower(text[0])) return std::all_of(text.begin(), text.end(), is_word);
  if (text == "[]") return true;
  return text != "." && is_symbol(text[0]) && operator_length(text) == text.size();
}

void Lexer::fail(Place place, const std::string& message, const char* kind) const {
  throw input_error(kind, message, {std::string(name_), place.line, place.column});
}

void Lexer::advance() {
  if (text_[at_++] != '\n') return;
  ++line_;
  line_start_ = at_;
}

void Lexer::skip_layout() {
  for (;;) {
    const char c = peek();
    if (c == ' ' || (c >= '\t' && c <= '\r')) {
      advance();
    } else if (c == '%') {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (c == '/' && peek(1) == '*') {
      const std::size_t close = text_.find("*/", at_ + 2);
      if (close == std::string_view::npos) {
        fail(here(), "this comment is never closed; end it with */", "UnmatchedCharacter");
      }
      while (at_ < close + 2) advance();
    } else {
      return;
    }
  }
}

Token Lexer::next() {
  skip_layout();
  Token token;
  token.place = here();
  if (at_ == text_.size()) return token;
  const std::size_t start = at_;
  const char c = peek();
  if (is_lower(c) || is_upper(c)) {
    token.type = is_lower(c) ? Token::Type::name : Token::Type::variable;
    while (is_word(peek())) ++at_;
  } else if (is_digit(c) ||
             (c == '.' && is_digit(peek(1)) &&
              (at_ == 0 || !(is_word(text_[at_ - 1]) || is_one_of(text_[at_ - 1], ")]}'"))))) {
    token.type = Token::Type::constant;
    token.value = number();
  } else if (c == '\'' || c == '"') {
    token.type = c == '"' ? Token::Type::constant : Token::Type::quoted;
    token.value = quotation();
  } else if (c == '.') {
    token.type = Token::Type::stop;
    ++at_;
  } else if (is_one_of(c, "(),[]|{}")) {
    token.type = Token::Type::punctuation;
    ++at_;
  } else if (is_symbol(c)) {
    token.type = Token::Type::name;
    std::size_t run = 1;
    while (run < 4 && is_symbol(peek(run))) ++run;
    at_ += operator_length(text_.substr(at_, run));
  } else {
    fail(token.place, "unexpected character with code " + std::to_string(c) +
                          "; remove it, or put the name in single quotes");
  }
  token.text = text_.substr(start, at_ - start);
  token.applied = peek() == '(';
  return token;
}

Term Lexer::integer(int base) {
  const std::size_t start = at_;
  while (digit_value(peek()) < base) ++at_;
  std::int64_t value = 0;
  if (std::from_chars(text_.data() + start, text_.data() + at_, value, base).ec == std::errc{}) {
    return terms_->integer(value);
  }
  return terms_->big(mpz_class(std::string(text_.substr(start, at_ - start)), base).get_str());
}

Term Lexer::number() {
  const Place place = here();
  if (peek() == '0') {
    const int base = peek(1) == 'x' ? 16 : peek(1) == 'o' ? 8 : peek(1) == 'b' ? 2 : 0;
    if (digit_value(peek(2)) < base) {
      at_ += 2;
      return integer(base);
    }
  }
  std::size_t length = 0;
  const auto skip_digits = [&] {
    while (is_digit(peek(length))) ++length;
  };
  skip_digits();
  const std::size_t whole = length;
  if (peek(length) == '.' && is_digit(peek(length + 1))) {
    ++length;
    skip_digits();
  }
  const std::size_t mantissa = length;
  if (peek(length) == 'e' || peek(length) == 'E') {
    const std::size_t sign = is_one_of(peek(length + 1), "+-") ? 1 : 0;
    if (is_digit(peek(length + 1 + sign))) {
      length += 1 + sign;
      skip_digits();
    }
  }
  if (length == whole) return integer(10);

  const char* first = text_.data() + at_;
  at_ += length;
  double value = 0;
  if (std::from_chars(first, first + length, value).ec == std::errc{} &&
      (value == 0 || std::isnormal(value))) {
    double place_of_last = mantissa == whole ? 0 : -static_cast<double>(mantissa - whole - 1);
    if (length > mantissa)
      place_of_last +=
          std::strtod(std::string(first + mantissa + 1, first + length).c_str(), nullptr);
    return terms_->real(value, value == 0 ? 0 : std::pow(10.0, place_of_last));
  }
  long double tiny = 0;
  if (std::from_chars(first, first + length, tiny).ec != std::errc{} || tiny > 1) {
    fail(place, "this number is out of range; keep it between 1e-4900 and 1e308", "InvalidValue");
  }
  return terms_->real(tiny);
}

void Lexer::escape(std::string& out) {
  constexpr std::string_view letters = "abfnrtv\\'\"`";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\'\"`";
  const char c = peek();
  if (const std::size_t found = letters.find(c); found != std::string_view::npos) {
    out += meanings[found];
    ++at_;
  } else if (c == '\n') {
    advance();
  } else if ((c == 'x' || c == 'u') && digit_value(peek(1)) < 16) {
    std::uint32_t code = 0;
    ++at_;
    for (int digits = 0; digits < (c == 'u' ? 4 : 5) && digit_value(peek()) < 16; ++digits, ++at_) {
      code = 16 * code + digit_value(peek());
    }
    if (c == 'x' && peek() == '\\') ++at_;
    append_utf8(out, code);
  } else {
    out += '\\';  // ProbLog accepts any backslash, as in a Windows path.
  }
}

Term Lexer::quotation() {
  const Place place = here();
  const char quote = text_[at_++];
  std::string content;
  for (;;) {
    if (at_ == text_.size()) {
      fail(place, std::string("this quotation is never closed; end it with ") + quote,
           "UnmatchedCharacter");
    }
    const char c = peek();
    advance();
    if (c == '\\') {
      escape(content);
      continue;
    }
    if (c == quote) {
      if (peek() != quote) break;
      ++at_;
    }
    content += c;
  }
  content = composed(content);  // An escape may stand for an accent.
  return quote == '"' ? terms_->string(content) : terms_->atom(content, true);
}

}  // namespace oddsmith::logic
