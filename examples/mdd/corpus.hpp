#pragma once

#include <array>
#include <climits>
#include <clocale>
#include <cwchar>
#include <cwctype>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "oddsmith/mdd.hpp"

/// A UTF-8 text as numbered words, in lower case.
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
    std::setlocale(LC_CTYPE, "C.UTF-8");
    const std::wctype_t combining = std::wctype("combining");
    std::string word;
    while (!(text = without_escapes(text)).empty()) {
      const auto [letter, size] = first_of(text);
      text.remove_prefix(size);
      if (letter == L'\u00AD' || letter == L'\u2060') continue;  // Hints on where to break a line.
      const bool joins =
          std::iswctype(letter, combining) != 0 || letter == L'\u200C' || letter == L'\u200D';
      if (std::iswalpha(letter) != 0 || (joins && !word.empty())) {
        std::array<char, MB_LEN_MAX> bytes{};
        word.append(bytes.data(), std::wcrtomb(bytes.data(), std::towlower(letter), nullptr));
      } else if ((letter == L'\'' || letter == L'’') && !word.empty() &&
                 std::iswalpha(first_of(without_escapes(text)).first) != 0) {
        word += '\'';
      } else {
        end_word(word);
        if (std::wstring_view(L".,;:!?").find(letter) != std::wstring_view::npos) end_clause();
      }
    }
    end_word(word);
    end_clause();
  }

 private:
  /// Skips the terminal codes at the start: colours, cursor moves, titles and links (ECMA-48).
  static std::string_view without_escapes(std::string_view text) {
    while (text.size() > 1 && text[0] == '\x1B') {
      std::size_t end = 1;
      if (text[1] == ']') {
        end = std::min(text.size(), text.find_first_of("\a\x1B\n", 2));
        if (end < text.size() && text[end] == '\a') ++end;
      } else {
        const char first_final = text[1] == '[' ? '@' : '0';
        if (text[1] == '[') ++end;
        while (end < text.size() && text[end] >= ' ' && text[end] < first_final) ++end;
        if (end < text.size() && text[end] >= first_final && text[end] <= '~') ++end;
      }
      text.remove_prefix(end);
    }
    return text;
  }

  /// The first character and its bytes. What cannot be read counts as a space.
  static std::pair<wchar_t, std::size_t> first_of(std::string_view text) {
    std::mbstate_t state{};
    wchar_t letter = 0;
    const std::size_t size = std::mbrtowc(&letter, text.data(), text.size(), &state);
    if (size == 0 || size > text.size()) return {L' ', 1};
    return {letter, size};
  }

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
