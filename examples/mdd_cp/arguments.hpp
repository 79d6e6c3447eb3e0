#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

/// Thrown in place of running an application. Its text lists the application's flags.
struct Help : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Files, and flags of the form `--name value` or `--name=value`. Each flag is taken out as it is
/// read, and adds its lines to the help.
class Arguments {
 public:
  explicit Arguments(std::span<char*> words) : wants_help_(asks_for_help(words)) {
    for (std::size_t at = 0; at < words.size() && !wants_help_; ++at) {
      const std::string word = words[at];
      if (!word.starts_with("--")) {
        files_.push_back(word);
      } else if (const std::size_t sign = word.find('='); sign != std::string::npos) {
        values_[word.substr(0, sign)] = word.substr(sign + 1);
      } else {
        const bool has_value =
            at + 1 < words.size() && !std::string(words[at + 1]).starts_with("--");
        values_[word] = has_value ? words[++at] : "";
      }
    }
  }

  static bool asks_for_help(std::span<char*> words) {
    return std::ranges::any_of(
        words, [](std::string_view word) { return word == "--help" || word == "-h"; });
  }

  std::vector<std::string> files() { return std::exchange(files_, {}); }

  /// `form` shows the values that the flag takes.
  std::string text(const std::string& name, const std::string& form, const std::string& meaning,
                   const std::string& usual) {
    help_ += fmt::format("  {} {}\n      {}{}\n", name, form, meaning,
                         usual.empty() ? "" : "; " + usual + " by default");
    const auto given = values_.extract(name);
    if (given && given.mapped().empty())
      throw std::invalid_argument(name + " needs a value: " + form);
    return given ? given.mapped() : usual;
  }

  template <class Number>
  Number number(const std::string& name, const std::string& meaning, Number usual, Number least,
                Number most) {
    const std::string form = fmt::format("{}..{}", least, most);
    return parse(name, text(name, form, meaning, fmt::to_string(usual)), least, most);
  }

  template <class Number>
  static Number parse(const std::string& name, const std::string& given, Number least,
                      Number most) {
    Number value = 0;
    const auto [end, fault] = std::from_chars(given.data(), given.data() + given.size(), value);
    if (fault == std::errc() && *end == '\0' && least <= value && value <= most) return value;
    throw std::invalid_argument(fmt::format("{} takes a {}number from {} to {}", name,
                                            std::is_integral_v<Number> ? "whole " : "", least,
                                            most));
  }

  /// The first is the default.
  std::string choice(const std::string& name, const std::string& meaning,
                     const std::vector<std::string>& choices) {
    std::string given = text(name, fmt::to_string(fmt::join(choices, "|")), meaning, choices[0]);
    if (std::ranges::count(choices, given) > 0) return given;
    throw std::invalid_argument(fmt::format("{} takes one of: {}", name, fmt::join(choices, " ")));
  }

  /// Refuses whatever has not been read. Throws: Help, if that was asked for.
  void finish() const {
    if (wants_help_) throw Help(help_);
    if (!values_.empty())
      throw std::invalid_argument("unknown flag " + values_.begin()->first + "; --help lists them");
    if (!files_.empty()) throw std::invalid_argument("unexpected word " + files_[0]);
  }

 private:
  bool wants_help_;
  std::string help_;
  std::map<std::string, std::string> values_;
  std::vector<std::string> files_;
};
