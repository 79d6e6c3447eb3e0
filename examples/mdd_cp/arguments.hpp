#pragma once

#include <algorithm>
#include <charconv>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

/// Words of the form `--name value`, and files. Each name is taken out as it is read.
class Arguments {
 public:
  explicit Arguments(std::span<char*> words) {
    for (std::size_t at = 0; at < words.size(); ++at) {
      const std::string word = words[at];
      if (!word.starts_with("--")) {
        files_.push_back(word);
      } else if (++at < words.size()) {
        values_[word] = words[at];
      } else {
        throw std::invalid_argument(word + " needs a value");
      }
    }
  }

  std::vector<std::string> files() { return std::exchange(files_, {}); }

  std::string text(const std::string& name, const std::string& usual) {
    const auto given = values_.extract(name);
    return given ? given.mapped() : usual;
  }

  int number(const std::string& name, int usual, int least, int most) {
    return whole(name, text(name, std::to_string(usual)), least, most);
  }

  static int whole(const std::string& name, const std::string& given, int least, int most) {
    int value = 0;
    const auto [end, fault] = std::from_chars(given.data(), given.data() + given.size(), value);
    if (fault == std::errc() && *end == '\0' && least <= value && value <= most) return value;
    throw std::invalid_argument(name + " takes a whole number from " + std::to_string(least) +
                                " to " + std::to_string(most));
  }

  /// The first is the default.
  std::string choice(const std::string& name, const std::vector<std::string>& choices) {
    std::string given = text(name, choices[0]);
    if (std::ranges::count(choices, given) > 0) return given;
    std::string message = name + " takes one of:";
    for (const std::string& one : choices) message += " " + one;
    throw std::invalid_argument(message);
  }

  /// Refuses whatever has not been read.
  void finish() const {
    if (!values_.empty()) throw std::invalid_argument("unknown flag " + values_.begin()->first);
    if (!files_.empty()) throw std::invalid_argument("unexpected word " + files_[0]);
  }

 private:
  std::map<std::string, std::string> values_;
  std::vector<std::string> files_;
};
