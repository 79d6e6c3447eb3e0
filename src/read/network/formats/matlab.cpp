#include "read/network/formats/matlab.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "read/table/text.hpp"
#include "support/error.hpp"

namespace oddsmith::network::matlab {
namespace {

struct Token {
  std::string_view text;
  int line;
  int depth;  // Of the brackets around it. A bracket is outside itself.

  [[nodiscard]] bool is(std::string_view marks) const {
    return text.size() == 1 && marks.find(text[0]) != std::string_view::npos;
  }
};

using Tokens = std::span<const Token>;

class Scanner {
 public:
  Scanner(const Source& source, const Limits& limits)
      : source_(source), rest_(source.text), ticker_(limits) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  std::vector<Token> statement() {
    std::vector<Token> tokens;
    int depth = 0;
    for (skip_space(); !at_end(); skip_space()) {
      Token token{rest_.substr(0, token_length()), line_, depth};
      advance(token.text.size());
      if (depth == 0 && token.is(";,\n")) break;
      if (token.is("([{")) ++depth;
      if (token.is(")]}") && depth > 0) token.depth = --depth;
      tokens.push_back(token);
    }
    if (depth == 0) return tokens;
    throw input_error("NetworkError",
                      "a bracket of this statement is not closed; the file may be cut short",
                      {source_.name, tokens[0].line, 1});
  }

 private:
  void advance(std::size_t length) {
    ticker_.tick();
    const std::string_view passed = rest_.substr(0, length);
    if (!passed.empty()) last_ = passed.back();
    if (passed.ends_with('\n')) {
      ++line_;
      at_line_start_ = true;
    } else if (!passed.empty()) {
      at_line_start_ = false;
    }
    rest_.remove_prefix(passed.size());
  }

  [[nodiscard]] std::string_view rest_of_line() const { return rest_.substr(0, rest_.find('\n')); }

  /// Block comments nest, and their marks have lines to themselves.
  void skip_block_comments() {
    for (int depth = 0; at_line_start_ && !at_end(); advance(rest_of_line().size() + 1)) {
      const std::string_view line = table::trimmed(rest_of_line());
      if (depth == 0 && line != "%{") return;
      depth += line == "%{" ? 1 : line == "%}" ? -1 : 0;
    }
  }

  void skip_space() {
    while (true) {
      skip_block_comments();
      advance(rest_.find_first_not_of(" \t"));
      if (!rest_.starts_with("...")) break;
      advance(rest_of_line().size() + 1);
    }
    if (rest_.starts_with('%') || rest_.starts_with('#')) advance(rest_of_line().size());
  }

  [[nodiscard]] std::size_t token_length() const {
    const bool transposes = std::string_view(")]}").find(last_) != std::string_view::npos;
    if (rest_[0] == '"' || (rest_[0] == '\'' && !transposes)) return string_length();
    if (rest_.starts_with("==")) return 2;
    constexpr std::string_view ends = " \t\n,;=()[]{}%";
    std::size_t length = 0;
    while (length < rest_.size() && ends.find(rest_[length]) == std::string_view::npos &&
           !rest_.substr(length).starts_with("..."))
      ++length;
    return std::max<std::size_t>(length, 1);
  }

  /// A quote within a string is written twice.
  [[nodiscard]] std::size_t string_length() const {
    std::size_t at = 1;
    for (; at < rest_.size() && rest_[at] != '\n'; ++at) {
      if (rest_[at] == rest_[0] && !rest_.substr(++at).starts_with(rest_[0])) break;
    }
    return at;
  }

  const Source& source_;
  std::string_view rest_;
  Ticker ticker_;
  int line_ = 1;
  bool at_line_start_ = true;
  char last_ = '\n';
};

/// As in `50 / 3` and `1 - 2`. A sign with a blank only before it starts a field, as in `1 -2`.
bool continues_field(std::string_view field, const Token& token) {
  const auto is_one_of = [](char each, std::string_view marks) {
    return marks.find(each) != std::string_view::npos;
  };
  return is_one_of(field.back(), "+-*/^") || is_one_of(token.text[0], "*/^") || token.is("+-");
}

/// A field such as `12/sqrt(3)` is several tokens.
std::vector<Row> rows_of(Tokens inside) {
  std::vector<Row> rows;
  bool in_row = false;
  const char* field_end = nullptr;
  for (const Token& token : inside) {
    if (token.depth == 1 && token.is(",;\n")) {
      in_row &= token.is(",");
      field_end = nullptr;
      continue;
    }
    if (!std::exchange(in_row, true)) rows.push_back({token.line, {}});
    std::vector<std::string_view>& fields = rows.back().fields;
    if (token.depth > 1 || token.is(")]}") || token.text.data() == field_end ||
        (field_end != nullptr && continues_field(fields.back(), token))) {
      fields.back() = {fields.back().begin(), token.text.end()};
    } else {
      fields.push_back(token.text);
    }
    field_end = token.text.data() + token.text.size();
  }
  return rows;
}

std::vector<std::string_view> columns_of(Tokens index) {
  const auto comma = std::ranges::find_if(
      index, [](const Token& token) { return token.depth == 1 && token.is(","); });
  std::vector<std::string_view> words;
  for (const Token& token : Tokens(comma, index.end())) {
    if (!token.is(",;()[]{}")) words.push_back(token.text);
  }
  if (words.empty()) words.emplace_back(":");
  return words;
}

std::optional<Assignment> assignment_in(Tokens tokens) {
  const auto outer = [](const Token& token) { return token.depth == 0; };
  const auto equals = std::ranges::find_if(
      tokens, [&](const Token& token) { return outer(token) && token.is("="); });
  if (equals == tokens.end()) return std::nullopt;
  auto index = equals;  // The name is the last word outside brackets, as in `if (a) b(1) = 2`.
  while (index != tokens.begin() && (!outer(index[-1]) || index[-1].is("()[]{}"))) --index;
  if (index == tokens.begin()) return std::nullopt;
  Assignment assignment{index[-1].line, index[-1].text, {}, {}};
  if (index != equals) assignment.columns = columns_of({index, equals});
  const Tokens value(equals + 1, tokens.end());
  if (std::ranges::count_if(value, outer) == 2 && value[0].is("[{"))
    assignment.rows = rows_of(value.subspan(1, value.size() - 2));
  return assignment;
}

}  // namespace

std::vector<Assignment> assignments(const Source& source, const Limits& limits) {
  std::vector<Assignment> found;
  for (Scanner scanner(source, limits); !scanner.at_end();) {
    if (std::optional<Assignment> assignment = assignment_in(scanner.statement()))
      found.push_back(std::move(*assignment));
  }
  return found;
}

std::string unquoted(std::string_view field) {
  if (field.size() < 2 || (field[0] != '\'' && field[0] != '"')) return std::string(field);
  std::string text;
  for (std::size_t at = 1; at + 1 < field.size(); at += field[at] == field[0] ? 2 : 1)
    text += field[at];
  return text;
}

}  // namespace oddsmith::network::matlab
