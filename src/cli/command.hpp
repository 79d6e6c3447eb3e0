#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/option_text.hpp"

namespace oddsmith::cli {

class Session;

/// One flag or positional argument of a command.
struct Flag {
  std::string names;  ///< Such as "-o,--output", or "MODEL" for a positional argument.
  std::string shown;  ///< What the help shows for the value. Empty for a switch, which takes none.
  std::string help;   ///< Empty to hide the flag.
  std::function<void(const std::string&)> store;  ///< Called with each value, or once for a switch.
  std::vector<std::string> choices = {};
  bool is_required = false;
  bool is_repeated = false;  ///< Whether every value counts, and not just the last.
  /// If set, the flag takes two values each time, and this is called with them instead of `store`.
  std::function<void(const std::string&, const std::string&)> store_two = {};

  [[nodiscard]] Flag required() && {
    is_required = true;
    return std::move(*this);
  }
  [[nodiscard]] Flag one_of(std::vector<std::string> values) && {
    choices = std::move(values);
    return std::move(*this);
  }
};

/// A command, as data. Only the commands that are named have their flags set up, as that takes
/// time. Whatever the flags store into must be kept alive by `run`.
struct Command {
  std::string name;
  std::string summary;
  std::string example;  ///< What follows the command's name. Tests run it.
  std::vector<Flag> flags = {};
  std::function<void(Session&)> run = {};
  std::vector<Command> subcommands = {};  ///< Instead of flags and `run`.
  bool is_job = true;                     ///< Whether it takes the common flags too.
  std::vector<std::string> refused = {};  ///< The names of common flags that mean nothing to it.
};

[[nodiscard]] Flag switch_flag(std::string names, std::string help, bool& target);
[[nodiscard]] Flag list_flag(std::string names, std::string shown, std::string help,
                             std::vector<std::string>& target);

/// `target` is a string, or an optional one.
template <class Target>
[[nodiscard]] Flag text_flag(std::string names, std::string shown, std::string help,
                             Target& target) {
  return {std::move(names), std::move(shown), std::move(help),
          [&target](const std::string& text) { target = text; }};
}

/// Numbers are read here and not by CLI11, which takes 010 for eight.
template <class Number, class Target>
[[nodiscard]] Flag number_flag(const std::string& name, std::string shown, std::string help,
                               Target& target) {
  return {name, std::move(shown), std::move(help),
          [&target, name](const std::string& text) { target = parse_amount<Number>(name, text); }};
}

/// Stores the flags' values, and returns what is to be run: a command, or the printing of help.
/// `words` is the command line without the program's name. Throws: a usage Error.
[[nodiscard]] std::function<void(Session&)> parse_arguments(std::vector<std::string> words,
                                                            const std::vector<Command>& commands,
                                                            const std::vector<Flag>& common);

/// If the command line is one for the Python package, replaces this process by the interpreter in
/// ODDSMITH_PYTHON, else that of `make python`, else python3. Throws: a usage Error if there is
/// none.
void run_python_command(const std::vector<std::string>& words);

}  // namespace oddsmith::cli
