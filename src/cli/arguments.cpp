#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <filesystem>

#include "api/tunables.hpp"
#include "support/error.hpp"

namespace oddsmith::cli {
namespace {

template <class Number>
Number parse_number(const std::string& flag, const std::string& text, const char* expected) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !(value >= Number{})) {
    throw usage_error(fmt::format("{} takes {}, not '{}'", flag, expected, text));
  }
  return value;
}

std::size_t parse_bytes(const std::string& text) {
  double amount = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), amount);
  std::string unit = CLI::detail::to_lower(CLI::detail::trim_copy(end));
  const std::size_t power = unit.empty() ? 0 : std::string_view("kmgt").find(unit[0]) + 1;
  if (power > 0) unit.erase(0, 1);
  amount *= std::pow(1024.0, static_cast<double>(power));
  if (error != std::errc() || !(unit.empty() || unit == "b" || unit == "ib") ||
      !(amount >= 1 << 20 && amount < 1e18)) {
    throw usage_error(fmt::format(
        "--memory-limit takes a size of at least 1M, such as 500M or 3G, not '{}'", text));
  }
  return static_cast<std::size_t>(amount);
}

/// Numbers are read here and not by CLI11, which takes 010 for eight.
template <class Number, class Target>
void add_number(CLI::App& command, const std::string& flag, const char* shown, Target& target,
                const std::string& help) {
  const char* expected =
      std::is_integral_v<Number> ? "a whole number, at least 0" : "a number, at least 0";
  const auto store = [&target, flag, expected](const std::string& text) {
    target = parse_number<Number>(flag, text, expected);
  };
  command.add_option_function<std::string>(flag, store, help)->type_name(shown);
}

void add_common_flags(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.options;
  command.add_flag("--json", arguments.json, "Print the result, or the error, as JSON");
  add_number<std::int64_t>(command, "--budget", "K", options.budget,
                           "Make at most K decisions true");
  add_number<double>(command, "--time-limit", "SECONDS", options.time_limit,
                     "Stop then, with the best so far");
  const auto store_bytes = [&](const std::string& text) {
    options.memory_limit = parse_bytes(text);
  };
  command
      .add_option_function<std::string>("--memory-limit", store_bytes,
                                        "Likewise at a size such as 3G")
      ->type_name("SIZE");
  add_number<std::size_t>(command, "--threads", "N", options.threads,
                          "Use N threads (default: all)");
  add_number<std::uint64_t>(command, "--seed", "N", options.seed, "Seed the randomised steps");
  command.add_option("--method", options.method, method_summaries())->type_name("NAME");
  const auto store_settings = [&](const std::vector<std::string>& pairs) {
    for (const std::string& pair : pairs) {
      const std::size_t equals = pair.find('=');
      if (equals == std::string::npos)
        throw usage_error(fmt::format("--set takes KEY=VALUE, not '{}'", pair));
      options.settings[pair.substr(0, equals)] = pair.substr(equals + 1);
    }
  };
  command
      .add_option_function<std::vector<std::string>>("--set", store_settings,
                                                     "Set one of `oddsmith options`")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false)
      ->take_all();
  const auto store_timeout = [&](const std::string& text) {
    const auto seconds = parse_number<double>("--timeout", text, "a number, at least 0");
    if (seconds > 0) options.time_limit = seconds;
  };
  command
      .add_option_function<std::string>("-t,--timeout", store_timeout,
                                        "As --time-limit, but 0 is none")
      ->type_name("SECONDS");
  command.add_option("-o,--output", arguments.output, "Write the result to a file")
      ->type_name("FILE");
  command.add_flag("--quiet", arguments.quiet, "Show no progress and no warnings");
}

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", "oddsmith " ODDSMITH_VERSION);
    app_.require_subcommand(1);
    app_.option_defaults()->take_last();
    app_.footer(
        "Exit status: 0 an answer, 1 bad input, 2 bad usage, 3 a limit with nothing to report.");

    CLI::App& solve = add_job(Command::solve, "solve", "Find the best strategy of a logic program",
                              "examples/grid.pl --budget 3", false);
    solve.add_flag("--all", arguments_.options.all, "List every feasible strategy");

    add_job(Command::evaluate, "evaluate", "Score a given strategy",
            "examples/grid.pl --strategy plan.txt", false)
        .add_option("--strategy", arguments_.strategy,
                    "One atom a line, or the JSON that solve prints")
        ->type_name("FILE")
        ->required();

    add_problog_commands();

    add_job(Command::export_model, "export", "Write the decision diagram of a program",
            "examples/picnic.pl --format dot", false)
        .add_option("--format", arguments_.format, "The file format")
        ->check(CLI::IsMember({"dot"}))
        ->required();

    add_command(Command::options, "options", "List the tunable options", "--json")
        .add_flag("--json", arguments_.json, "Print them as JSON");
  }

  Arguments parse(std::vector<std::string> words) && {
    put_command_first(words);
    std::ranges::reverse(words);
    try {
      app_.parse(words);
    } catch (const CLI::CallForVersion& version) {
      return help(fmt::format("{}\n", version.what()));
    } catch (const CLI::CallForHelp&) {
      return help(app_.help());
    } catch (const CLI::ParseError& error) {
      const auto used = app_.get_subcommands();
      throw usage_error(fmt::format("{}; see `oddsmith {}--help`", error.what(),
                                    used.empty() ? "" : used[0]->get_name() + " "));
    }
    if (std::ranges::count(arguments_.models, "-") + (arguments_.strategy == "-" ? 1 : 0) > 1) {
      throw usage_error("standard input (-) can be read only once");
    }
    if (arguments_.output == "-") arguments_.output.clear();
    return std::move(arguments_);
  }

 private:
  /// The flags of ProbLog that choose how it computes are accepted, and change nothing.
  void add_problog_commands() {
    CLI::App& infer =
        add_job(Command::infer, "infer", "Compute the queries' probabilities, as problog does",
                "examples/alarm.pl", true);
    infer.add_option("--format", arguments_.format, "The layout")
        ->check(CLI::IsMember({"text", "prolog"}));
    infer.add_flag("--combine", arguments_.combine, "Read all files as one program");
    infer
        .add_flag(
            "--logspace,--nologspace,--propagate-evidence,--dont-propagate-evidence,--propagate-"
            "weights")
        ->group("");
    infer.add_option("--recursion-limit")->expected(1)->group("");
    CLI::App& decide =
        add_job(Command::decide, "dt", "Maximise expected utility, as problog dt does",
                "examples/picnic.pl", false);
    decide.add_option("-s,--search")
        ->expected(1)
        ->check(CLI::IsMember({"local", "exhaustive"}))
        ->group("");
    CLI::App& ground =
        add_job(Command::ground, "ground", "Write the ground program, as problog ground does",
                "examples/alarm.pl -o ground.pl", false);
    ground.add_option("--format", arguments_.format, "The file format")
        ->check(CLI::IsMember({"pl", "dot"}));
    for (CLI::App* command : {&infer, &decide, &ground})
      command->add_flag("-v,--verbose")->group("");
    for (CLI::App* command : {&infer, &decide}) {
      command->add_option("-k,--knowledge", "Accepted for ProbLog's sake; see --set diagram")
          ->expected(1)
          ->check(CLI::IsMember({"sdd", "sddx", "bdd", "nnf", "ddnnf", "kbest", "fsdd", "fbdd"}));
    }
  }

  /// `oddsmith FILE...` means `infer`, and flags may come before the command.
  void put_command_first(std::vector<std::string>& words) const {
    const auto commands = app_.get_subcommands({});
    const auto named = std::ranges::find_if(words, [&](const std::string& word) {
      return std::ranges::count(commands, word, &CLI::App::get_name) > 0;
    });
    if (words.empty() || words[0] == "--help" || words[0] == "-h" || words[0] == "--version")
      return;
    if (named == words.begin() || (named != words.end() && words[0].starts_with('-'))) {
      std::rotate(words.begin(), named, named + 1);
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

  static Arguments help(std::string text) {
    Arguments arguments;
    arguments.text = std::move(text);
    return arguments;
  }

  CLI::App& add_command(Command command, const std::string& name, const std::string& summary,
                        const std::string& example) {
    return *app_.add_subcommand(name, summary)
                ->footer(fmt::format("Example: oddsmith {} {}", name, example))
                ->callback([this, command] { arguments_.command = command; });
  }

  CLI::App& add_job(Command command, const std::string& name, const std::string& summary,
                    const std::string& example, bool several) {
    CLI::App& job = add_command(command, name, summary, example);
    CLI::Option* model =
        job.add_option("MODEL", arguments_.models, "A ProbLog file, or - for standard input");
    model->type_name("FILE")->required()->take_all();
    if (!several) model->expected(1)->allow_extra_args(false);
    add_common_flags(job, arguments_);
    return job;
  }

  CLI::App app_{"oddsmith: proven optimal decisions under uncertainty", "oddsmith"};
  Arguments arguments_;
};

}  // namespace

Arguments parse_arguments(std::vector<std::string> words) {
  return Parser().parse(std::move(words));
}

}  // namespace oddsmith::cli
