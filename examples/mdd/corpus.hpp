#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "oddsmith/mdd.hpp"

/// An English text as numbered words, in lower case.
struct Corpus {
  /// Stands for the punctuation that ends a clause.
  static constexpr oddsmith::mdd::Value pause = -1;

  std::vector<std::string> words;
  std::vector<oddsmith::mdd::Value> tokens;

  /// Of a Project Gutenberg book, only what lies between its two marker lines is taken.
  void add(std::string_view text) {
    if (const std::size_t start = text.find("*** START OF"); start != std::string_view::npos) {
      text.remove_prefix(std::min(text.size(), text.find('\n', start)));
      text = text.substr(0, text.find("*** END OF"));
    }
    std::string word;
    while (!text.empty()) {
      const std::size_t quote = text.starts_with("’") ? 3 : (text[0] == '\'' ? 1 : 0);
      const char letter = text[0];
      text.remove_prefix(std::max<std::size_t>(quote, 1));
      if (is_letter(letter)) {
        word += static_cast<char>(letter | 32);
      } else if (quote > 0 && !word.empty() && !text.empty() && is_letter(text[0])) {
        word += '\'';
      } else {
        end_word(word);
        if (std::string_view(".,;:!?").find(letter) != std::string_view::npos) end_clause();
      }
    }
    end_word(word);
    end_clause();
  }

 private:
  static bool is_letter(char letter) { return (letter | 32) >= 'a' && (letter | 32) <= 'z'; }

  void end_word(std::string& word) {
    if (word.empty()) return;
    const auto [entry, is_new] = numbers_.emplace(word, words.size());
    if (is_new) words.push_back(word);
    tokens.push_back(entry->second);
    word.clear();
  }

  void end_clause() {
    if (!tokens.empty() && tokens.back() != pause) tokens.push_back(pause);
  }

  std::map<std::string, oddsmith::mdd::Value> numbers_;
};
