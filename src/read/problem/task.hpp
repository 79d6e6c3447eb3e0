#pragma once

#include <cstdint>

#include "oddsmith/network.hpp"

namespace oddsmith {

enum class NetworkTask : std::uint8_t { spread, reinforce, sparsify, mine, reliability, block };

[[nodiscard]] inline bool chooses_seeds(NetworkTask task) {
  return task == NetworkTask::spread || task == NetworkTask::mine;
}

[[nodiscard]] inline bool is_set(const Names& names) { return names.index() != 0; }

/// Whether a plan may hold edges, and so has a table of ends.
[[nodiscard]] inline bool picks_edges(NetworkTask task, const NetworkProblem& problem) {
  return task == NetworkTask::block ? problem.removes_edges : !chooses_seeds(task);
}

/// Throws: a usage Error if the problem's parts and the options do not go together.
void check_usage(NetworkTask task, const NetworkProblem& asked, const Options& options);

}  // namespace oddsmith
