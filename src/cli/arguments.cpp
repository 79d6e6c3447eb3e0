#include <fmt/core.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <deque>
#include <filesystem>

#include "cli/command.hpp"
#include "cli/session.hpp"

namespace oddsmith::cli {
namespace {

/// `oddsmith FILE...` means `infer`, and flags may come before the command.
void put_command_first(std::vector<std::string>& words, const std::vector<Command>& commands) {
  const auto named = std::ranges::find_if(words, [&](const std::string& word) {
    return std::ranges::count(commands, word, &Command::name) > 0;
  });
  if (words.empty() || words[0] == "--help" || words[0] == "-h" || words[0] == "--version") return;
  if (named == words.begin() || (named != words.end() && words[0].starts_with('-'))) {
    const bool nested = !std::ranges::find(commands, *named, &Command::name)->subcommands.empty() &&
                        named + 1 != words.end();
    std::rotate(words.begin(), named, named + (nested ? 2 : 1));
    return;
  }
  std::error_code absent;
  if (words[0].find_first_of("-./") == std::string::npos &&
      !std::filesystem::exists(words[0], absent)) {
    throw usage_error(
        fmt::format("'{}' is neither a command nor a file; see `oddsmith --help`", words[0]));
  }
  words.insert(words.begin(), "infer");
}

void add_flag(CLI::App& app, const Flag& flag) {
  CLI::Option* option = nullptr;
  if (flag.shown.empty()) {
    option = app.add_flag_callback(
        flag.names, [&flag] { flag.store(""); }, flag.help);
  } else if (flag.store_two) {
    const auto store = [&flag](const std::vector<std::string>& values) {
      for (std::size_t i = 0; i + 1 < values.size(); i += 2)
        flag.store_two(values[i], values[i + 1]);
    };
    option = app.add_option_function<std::vector<std::string>>(flag.names, store, flag.help);
    option->type_size(2)->take_all()->allow_extra_args(false);
  } else if (flag.is_repeated) {
    const auto store = [&flag](const std::vector<std::string>& values) {
      for (const std::string& value : values) flag.store(value);
    };
    option = app.add_option_function<std::vector<std::string>>(flag.names, store, flag.help);
    option->take_all()->allow_extra_args(!flag.names.starts_with('-'));
  } else {
    option = app.add_option_function<std::string>(flag.names, flag.store, flag.help);
  }
  if (!flag.shown.empty()) option->type_name(flag.shown);
  if (!flag.choices.empty()) option->check(CLI::IsMember(flag.choices));
  if (flag.is_required) option->required();
  if (flag.help.empty()) option->group("");
}

class Parser {
 public:
  Parser(std::vector<std::string> words, const std::vector<Flag>& common)
      : words_(std::move(words)), common_(common) {
    app_.set_version_flag("--version", "oddsmith " ODDSMITH_VERSION);
    app_.option_defaults()->take_last();
    app_.footer(
        "With the Python package: tune (find the best options for a folder of problems) and batch "
        "(solve a folder, on one machine or many).\n"
        "Exit status: 0 an answer, 1 bad input, 2 bad usage, 3 a limit with nothing to report.");
  }

  std::function<void(Session&)> parse(const std::vector<Command>& commands) && {
    put_command_first(words_, commands);
    add_commands(app_, "oddsmith", commands, 0);
    std::ranges::reverse(words_);
    try {
      app_.parse(words_);
    } catch (const CLI::CallForVersion& version) {
      return printer(fmt::format("{}\n", version.what()));
    } catch (const CLI::CallForHelp&) {
      return printer(app_.help());
    } catch (const CLI::ParseError& error) {
      throw usage_error(fmt::format("{}; see `{} --help`", error.what(), path_));
    }
    return run_;
  }

 private:
  void add_commands(CLI::App& parent, const std::string& path, const std::vector<Command>& commands,
                    std::size_t depth) {
    parent.require_subcommand(1);
    for (const Command& command : commands) {
      CLI::App& app = *parent.add_subcommand(command.name, command.summary);
      if (depth >= words_.size() || words_[depth] != command.name) continue;
      path_ = path + " " + command.name;
      run_ = command.run;
      app.footer(fmt::format("Example: {} {}", path_, command.example));
      for (const Flag& flag : command.flags) add_flag(app, flag);
      if (!command.subcommands.empty()) {
        add_commands(app, std::string(path_), command.subcommands, depth + 1);
      } else if (command.is_job) {
        add_common_flags(app, command);
      }
    }
  }

  /// A command's own flag takes the place of a common one with the same names.
  void add_common_flags(CLI::App& app, const Command& command) {
    for (const Flag& flag : common_) {
      if (std::ranges::count(command.flags, flag.names, &Flag::names) > 0) continue;
      add_flag(app, std::ranges::count(command.refused, flag.names) > 0 ? refusal(flag) : flag);
    }
  }

  /// A hidden flag that takes its value, so that the error does not blame the value.
  const Flag& refusal(const Flag& flag) {
    const auto refuse = [this, &flag](const std::string&) {
      throw usage_error(fmt::format("`{}` takes no {}; leave it out", path_,
                                    flag.names.substr(flag.names.rfind("--"))));
    };
    return refusals_.emplace_back(Flag{flag.names, flag.shown, "", refuse});
  }

  static std::function<void(Session&)> printer(std::string help) {
    return [text = std::move(help)](Session& session) { session.emit(text); };
  }

  CLI::App app_{"oddsmith: proven optimal decisions under uncertainty", "oddsmith"};
  std::vector<std::string> words_;
  const std::vector<Flag>& common_;
  std::deque<Flag> refusals_;
  std::string path_ = "oddsmith";  // Of the innermost command that is named.
  std::function<void(Session&)> run_ = [](Session&) {
    throw usage_error("the command must come first; see `oddsmith --help`");
  };
};

}  // namespace

std::function<void(Session&)> parse_arguments(std::vector<std::string> words,
                                              const std::vector<Command>& commands,
                                              const std::vector<Flag>& common) {
  return Parser(std::move(words), common).parse(commands);
}

Flag switch_flag(std::string names, std::string help, bool& target) {
  return {std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Flag list_flag(std::string names, std::string shown, std::string help,
               std::vector<std::string>& target) {
  Flag flag{std::move(names), std::move(shown), std::move(help),
            [&target](const std::string& text) { target.push_back(text); }};
  flag.is_repeated = true;
  return flag;
}

}  // namespace oddsmith::cli
