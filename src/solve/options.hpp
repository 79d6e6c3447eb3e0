#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compile/settings.hpp"
#include "methods/reference/cp/settings.hpp"
#include "methods/reference/incremental/trends.hpp"
#include "methods/reference/mip/solver.hpp"
#include "methods/sampling/settings.hpp"
#include "methods/search.hpp"
#include "oddsmith/options.hpp"
#include "policy/methods.hpp"

namespace oddsmith {

/// Everything that can be tuned.
struct Tuning {
  CompileSettings compile;
  SearchSettings search;
  BranchSettings branch;
  MipSolver mip_solver = MipSolver::automatic;
  SamplingSettings sampling;
  IncrementalSettings incremental;
  PolicySettings policy;
  /// Atoms and strategies in the list of all: as many as can be printed in under a second.
  std::size_t max_listed = 2'000'000;
};

/// One tunable option. The command line, the library and the docs all read this declaration.
struct Tunable {
  std::string name;
  std::string type;   ///< "boolean", "integer", "real" or "choice".
  std::string range;  ///< "low..high", or the choices with "|" between them.
  std::string default_value;
  std::string condition;  ///< When it has an effect; empty if always.
  std::string help;
  /// Returns false if the text is no value in range.
  std::function<bool(Tuning&, const std::string&)> set;
};

[[nodiscard]] std::vector<Tunable> tunables();

/// Throws: a usage Error for an unknown name or a value out of range.
[[nodiscard]] Tuning tune(const Options& options);

}  // namespace oddsmith
