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
void add_inference_commands(std::vector<Command>& commands);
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

/// The flags of ProbLog that choose how it computes are accepted, and change nothing.
[[nodiscard]] inline Flag ignored_flag(std::string names, std::string shown = "",
                                       std::string help = "") {
  return {std::move(names), std::move(shown), std::move(help), [](const std::string&) {}};
}
[[nodiscard]] inline Flag verbose_flag() { return ignored_flag("-v,--verbose"); }
[[nodiscard]] inline Flag knowledge_flag() {
  return ignored_flag("-k,--knowledge", "TEXT", "Accepted for ProbLog's sake; see --set diagram")
      .one_of({"sdd", "sddx", "bdd", "nnf", "ddnnf", "kbest", "fsdd", "fbdd"});
}

}  // namespace oddsmith::cli
