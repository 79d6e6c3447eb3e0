#include <algorithm>

#include "cli/command.hpp"
#include "cli/commands/commands.hpp"
#include "cli/session.hpp"
#include "cli/stopping.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "solve/options.hpp"

namespace oddsmith::cli {
namespace {

std::vector<Command> all_commands(Session& session) {
  std::vector<Command> commands;
  add_program_commands(commands);
  add_inference_commands(commands);
  add_problog_commands(commands);
  add_network_commands(commands);
  add_policy_commands(commands);
  add_mdd_commands(commands);

  Command generate{"generate", "Write one of the papers' random problems", ""};
  add_program_families(generate.subcommands);
  add_policy_families(generate.subcommands);
  for (Command& family : generate.subcommands) {
    family.refused = {"--budget",     "--method",     "--set",          "--config", "--threads",
                      "--time-limit", "-t,--timeout", "--memory-limit", "--gap"};
  }
  if (!generate.subcommands.empty()) {
    generate.example = generate.subcommands[0].name + " " + generate.subcommands[0].example;
    commands.push_back(std::move(generate));
  }

  commands.push_back({.name = "options",
                      .summary = "List the tunable options",
                      .example = "--json",
                      .flags = {switch_flag("--json", "Print them as JSON", session.json)},
                      .run =
                          [](Session& running) {
                            running.emit(running.json ? report::tunables_json(tunables())
                                                      : report::tunables_table(tunables()));
                          },
                      .is_job = false});
  return commands;
}

int run(const std::vector<std::string>& words) {
  Session session;
  session.json = std::ranges::count(words, "--json") > 0;  // For a usage error.
  session.guarded([&] {
    run_python_command(words);
    interrupt::install(session.json);
    const std::vector<Command> commands = all_commands(session);
    const auto command = parse_arguments(words, commands, session.common_flags());
    session.enforce_limits();
    session.claim_output();
    command(session);
  });
  return session.finish();
}

}  // namespace
}  // namespace oddsmith::cli

int main(int count, char** words) { return oddsmith::cli::run({words + 1, words + count}); }
