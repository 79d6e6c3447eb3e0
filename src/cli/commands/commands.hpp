#pragma once

#include <string>
#include <vector>

#include "api/network.hpp"
#include "cli/command.hpp"
#include "cli/session.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith::cli {

/// Each adds one family of commands.
void add_program_commands(std::vector<Command>& commands);
void add_problog_commands(std::vector<Command>& commands);
void add_network_commands(std::vector<Command>& commands);
void add_policy_commands(std::vector<Command>& commands);
void add_mdd_commands(std::vector<Command>& commands);

/// Each adds families of random problems to the subcommands of `generate`.
void add_program_families(std::vector<Command>& families);
void add_policy_families(std::vector<Command>& families);

[[nodiscard]] inline Flag model_flag(std::string& target) {
  return text_flag("MODEL", "FILE", "A ProbLog file, or - for standard input", target).required();
}

/// Throws: an Error that points to `policy`, if the model is one for that command.
void refuse_multi_stage(const Source& model, const Options& options);

struct NetworkValues {
  NetworkProblem problem;
  std::string report;
};

/// Solves the problem, and writes its result, plan and report where the flags say.
void run_network_command(NetworkTask task, const NetworkValues& values, Session& session);

}  // namespace oddsmith::cli
