#pragma once

#include <span>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"
#include "oddsmith/source.hpp"

/// Every function here throws Error, and only Error, for a wrong input or option and for a limit
/// that leaves nothing to report. Calls share no state, so they may run on several threads at once.
namespace oddsmith {

/// The best strategy of a logic program or, at a limit, the best found with a sound bound.
[[nodiscard]] Result solve(const Source& program, const Options& options = {});

/// The objective, constraints and queries under one strategy. `strategy` holds the true decisions,
/// one atom a line, or is the JSON that `oddsmith solve --json` prints.
[[nodiscard]] Result evaluate(const Source& program, const Source& strategy,
                              const Options& options = {});

/// The exact probability of each query, given the evidence; inference.hpp has more.
/// The sources are read as one program.
[[nodiscard]] std::vector<QueryResult> infer(std::span<const Source> sources,
                                             const Options& options = {});

}  // namespace oddsmith
