#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"

namespace oddsmith {

/// How far a search has come.
struct Progress {
  double seconds = 0;
  std::optional<double> objective;  ///< Of the best strategy so far.
  double bound = 0;                 ///< No strategy is better.
  std::optional<double> gap;
  std::optional<double> gain_gap =
      {};  ///< For a network: the gap as a share of the bound on the gain.
};

/// A predicate that is computed. Its last argument is a result, and the others are inputs.
struct Function {
  std::size_t inputs = 0;
  /// Gives all results. Terms are written as in a program.
  std::function<std::vector<std::string>(const std::vector<std::string>&)> call;
};

struct Options {
  /// The most decisions that may be true. It replaces a budget on the program's first line.
  std::optional<std::int64_t> budget;
  std::optional<double> time_limit;         ///< In seconds.
  std::optional<std::size_t> memory_limit;  ///< In bytes; by default 80% of the machine's memory.
  std::size_t threads = 0;                  ///< 0 for all processors.
  std::uint64_t seed = 0;
  std::string method = "auto";
  /// Tunable options by name, as `oddsmith options` lists them.
  std::map<std::string, std::string> settings;
  /// Makes `solve` list every feasible strategy.
  bool all = false;

  /// Set it to true, from any thread or a signal handler, to stop as at a limit.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called on the caller's thread, at most ten times a second, once a search has run for a while.
  std::function<void(const Progress&)> on_progress;
  /// Receives lines of the form `file:line:column: warning: message`.
  std::function<void(const std::string&)> on_warning;
  /// How those name a flag. If unset, as the command line does.
  std::function<std::string(const Flag&)> spell_flag;
  /// A search stops once its gap is at most this: for a network, that on the gain.
  std::optional<double> gap;

  std::vector<std::string>
      library_folders;  ///< Where `use_module(library(NAME))` looks for NAME.pl.
  std::map<std::string, Function> functions;  ///< By the predicate's name.
};

}  // namespace oddsmith
