#pragma once

#include <functional>
#include <string>

#include "api/describe.hpp"
#include "api/methods.hpp"
#include "search/job.hpp"

namespace oddsmith {

/// The task's goal, and its circuit in the representation that the settings ask for.
[[nodiscard]] Prepared prepare(const Task& task);

/// Runs a search until it ends or a limit stops it, and reports the outcome. The strategy has been
/// evaluated afresh and checked against every constraint.
[[nodiscard]] Result search_circuit(const Task& task, const Prepared& prepared,
                                    const std::function<void(SearchJob&)>& method);
[[nodiscard]] inline Result search_circuit(const Task& task,
                                           const std::function<void(SearchJob&)>& search) {
  return search_circuit(task, prepare(task), search);
}

/// Reports a standing to the job's progress callback. `sign` is -1 where the model minimises.
[[nodiscard]] std::function<void(const Standing&)> progress_watcher(const Job& job, double sign);

[[nodiscard]] double relative_gap(double bound, double objective);

/// As `Result::stopped` has it.
[[nodiscard]] std::string stop_name(Stop stop);

}  // namespace oddsmith
