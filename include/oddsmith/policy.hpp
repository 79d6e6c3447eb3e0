#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith {

/// The value of one decision after one history.
struct PolicyRule {
  std::string variable;
  /// The values of the first so many of `PolicyResult::observations`.
  std::vector<std::int64_t> observed;
  std::int64_t value = 0;
};

/// One step of a policy: a decision is made, or a random variable is seen.
struct PolicyState {
  std::string variable;
  bool is_decision = false;
  /// The decision's value, or each that may be seen, with the state that follows if any.
  std::vector<std::pair<std::int64_t, std::optional<std::size_t>>> next;
};

struct PolicyResult {
  /// `feasible` for any policy of a problem without an objective.
  Status status = Status::unknown;
  std::optional<double> objective;
  std::optional<double> bound;  ///< No policy is better.
  std::optional<double> gap;
  std::vector<std::string> observations;  ///< The random variables, in the order they are seen.
  std::vector<PolicyRule> policy;         ///< By stage; empty if none was found.
  /// Where the histories are too many to list: the policy by state, from the first. `policy` then
  /// has only the decisions that come before any observation.
  std::vector<PolicyState> states;
  /// The probability that the policy reaches in each chance constraint, named by its condition.
  std::vector<ConstraintResult> chances;
  /// With `Options::all`: the number of satisfying policies, or of those found before a limit. It
  /// is in decimal, as it may have any size.
  std::optional<std::string> count;
  std::string method;
  std::string reason;   ///< Why `auto` did not use its first choice, if so.
  std::string stopped;  ///< "time limit", "memory limit", "interrupt", or empty.
  Statistics stats;
};

/// The best policy of a multi-stage problem or, at a limit, the best found with a sound bound.
/// `Options::method` is "auto", "induction", "mip", "gcc" or "scenario". Throws: Error, and only
/// Error.
[[nodiscard]] PolicyResult solve_policy(const Source& model, const Options& options = {});

}  // namespace oddsmith
