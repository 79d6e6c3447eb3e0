#pragma once

#include <string>

#include "api/network.hpp"
#include "cli/session.hpp"

namespace oddsmith::cli {

struct NetworkValues {
  NetworkProblem problem;
  std::string report;
};

/// Solves the problem, and writes its result, plan and report where the flags say.
void run_network_command(NetworkTask task, const NetworkValues& values, Session& session);

}  // namespace oddsmith::cli
