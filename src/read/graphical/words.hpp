#pragma once

#include <algorithm>
#include <string_view>

namespace oddsmith::graphical {

/// Splits a text at blanks, and counts its lines.
class Words {
 public:
  /// With `is_bif`, commas are blanks, brackets and the like stand alone, quotes hold a word
  /// together, and there are comments as in C++.
  Words(std::string_view text, bool is_bif, int line = 1)
      : text_(text), is_bif_(is_bif), line_(line) {}

  /// Of the last word.
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] std::size_t bytes_left() const { return text_.size(); }

  /// Empty at the end.
  std::string_view next() {
    skip();
    if (is_bif_ && text_.starts_with('"') && text_.find('"', 1) != std::string_view::npos) {
      const std::string_view quoted = take(text_.find('"', 1) + 1);
      return quoted.size() > 2 ? quoted.substr(1, quoted.size() - 2) : quoted;
    }
    std::size_t size = 0;
    while (size < text_.size() && !is_blank(text_[size]) && !is_sign(text_[size])) ++size;
    const std::string_view word = text_.substr(0, std::max<std::size_t>(size, 1));
    text_.remove_prefix(word.size());
    return word;
  }

  /// Drops the rest of a statement, whatever is in it.
  void skip_statement() {
    for (bool is_quoted = false; !text_.empty();) {
      const char sign = take(1)[0];
      is_quoted = sign != '\n' && is_quoted != (sign == '"');
      if (sign == ';' && !is_quoted) return;
    }
  }

 private:
  [[nodiscard]] bool is_blank(char sign) const {
    return static_cast<unsigned char>(sign) <= ' ' || (is_bif_ && sign == ',');
  }
  [[nodiscard]] bool is_sign(char sign) const {
    return is_bif_ &&
           (sign == ';' || sign == '(' || sign == ')' || sign == '[' || sign == ']' ||
            sign >= '{') &&
           sign <= '}';
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = text_.substr(0, size);
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    text_.remove_prefix(taken.size());
    return taken;
  }

  void skip() {
    while (!text_.empty()) {
      if (is_blank(text_[0])) {
        line_ += text_[0] == '\n' ? 1 : 0;
        text_.remove_prefix(1);
      } else if (is_bif_ && text_.starts_with("//")) {
        take(text_.find('\n'));
      } else if (is_bif_ && text_.starts_with("/*")) {
        take(std::min(text_.find("*/", 2), text_.size()) + 2);
      } else {
        return;
      }
    }
  }

  std::string_view text_;
  bool is_bif_;
  int line_;
};

}  // namespace oddsmith::graphical
