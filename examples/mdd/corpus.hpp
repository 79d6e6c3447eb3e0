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
    std::string word;
    while (!text.empty()) {
      const auto [letter, size] = first_of(text);
      text.remove_prefix(size);
      if (std::iswalpha(letter) != 0) {
        std::array<char, MB_LEN_MAX> bytes{};
        word.append(bytes.data(), std::wcrtomb(bytes.data(), std::towlower(letter), nullptr));
      } else if ((letter == L'\'' || letter == L'’') && !word.empty() &&
                 std::iswalpha(first_of(text).first) != 0) {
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
