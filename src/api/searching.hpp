#pragma once

#include <functional>
#include <string>

#include "api/conclusion.hpp"
#include "api/describe.hpp"
#include "api/methods.hpp"
#include "methods/methods.hpp"

namespace oddsmith {

/// The task's goal, and its circuit in the representation that the settings ask for.
[[nodiscard]] Prepared prepare(const Task& task);

using Collector = std::function<void(const Strategy&)>;
/// Passes every feasible strategy to the collector, and offers it to the incumbent.
using Lister = std::function<void(SearchJob&, const Collector&)>;

/// Runs a lister until it ends or a limit stops it, and reports the outcome. The best strategy has
/// been evaluated afresh and checked against every constraint.
[[nodiscard]] Result list_strategies(const Task& task, const Prepared& prepared,
                                     const Lister& lister);

/// Likewise for a search or, where all strategies are wanted, for the lister.
[[nodiscard]] Result search_circuit(const Task& task, const Prepared& prepared,
                                    const std::function<void(SearchJob&)>& method,
                                    const Lister& lister = &enumerate);
[[nodiscard]] inline Result search_circuit(const Task& task,
                                           const std::function<void(SearchJob&)>& search) {
  return search_circuit(task, prepare(task), search);
}

/// Reports an incumbent to the job's progress callback. `sign` is -1 where the model minimises.
[[nodiscard]] std::function<void(const Incumbent&)> progress_watcher(const Job& job, double sign);

}  // namespace oddsmith
