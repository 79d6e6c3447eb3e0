#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace oddsmith {

enum class Status {
  optimal,     ///< Proved: no strategy is better by more than rounding.
  feasible,    ///< The strategy keeps all constraints, but there may be a better one.
  infeasible,  ///< No strategy keeps them or, from `evaluate`, the given one does not.
  unknown,     ///< A limit came before any feasible strategy was found.
};

struct QueryResult {
  std::string atom;
  /// The probability is `probability` × 10^`exponent`. The exponent is 0 unless the probability is
  /// too small for a double.
  double probability = 0;
  std::int64_t exponent = 0;
};

struct ConstraintResult {
  std::string name;  ///< "budget", or where the constraint was written.
  double value = 0;
  std::optional<double> lower;
  std::optional<double> upper;
  bool met = true;
};

struct Statistics {
  double seconds = 0;
  std::uint64_t nodes = 0;          ///< Search nodes, or pairs of front entries joined.
  std::uint64_t diagram_nodes = 0;  ///< Inputs and gates of the circuit.
  std::uint64_t products = 0;       ///< Multiplications in one sweep of it.
  std::string diagram;              ///< What the circuit was built from.
};

/// What a result that rests on samples can promise.
struct Sampled {
  /// The chance that the interval holds the strategy's true value, and that the bound holds.
  double confidence = 0;
  double low = 0;
  double high = 0;
  std::uint64_t samples = 0;  ///< Behind the interval. None of them helped to choose the strategy.
};

struct Result {
  Status status = Status::unknown;
  std::optional<double> objective;
  std::optional<double> bound;        ///< No strategy is better.
  std::optional<double> gap;          ///< |bound − objective| / max(|bound|, |objective|).
  std::vector<std::string> strategy;  ///< The true decisions, sorted as text.
  std::vector<QueryResult> queries;
  std::vector<ConstraintResult> constraints;
  /// With `Options::all`: every feasible strategy, or those found before a limit.
  std::optional<std::vector<std::vector<std::string>>> solutions;
  std::string method;
  std::string reason;   ///< Why the method was picked, if that was left to `auto`.
  std::string stopped;  ///< "time limit", "memory limit", "interrupt", "list limit", or empty.
  Statistics stats;
  /// Set where the bound rests on samples. So do the objective and the queries, unless the interval
  /// has no `samples`. Such a result is never optimal.
  std::optional<Sampled> sampled;
  std::optional<double> certain_bound;  ///< Then: the best bound that holds for certain.
};

}  // namespace oddsmith
