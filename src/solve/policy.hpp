#pragma once

#include "oddsmith/policy.hpp"
#include "policy/methods.hpp"
#include "solve/job.hpp"

namespace oddsmith {

/// A multi-stage problem on its way to a method.
struct PolicyRun {
  /// With `seeks_policy`, the search leaves time to check and print that.
  PolicyRun(const Source& model, const Job& job, bool seeks_policy = false);

  /// As the model states it.
  [[nodiscard]] double stated(double value) const {
    return problem.sign * (constant + value) + 0.0;
  }

  policy::Problem problem;
  double constant;  ///< What the objective has besides that of `problem`.
  policy::Goal goal;
  Limits limits;
  IncumbentOf<policy::Policy> incumbent;
  policy::Account account;
  policy::Search search;
};

[[nodiscard]] PolicyResult solve_policy(const Source& model, const Job& job);

/// Throws: a usage Error that lists the methods.
[[nodiscard]] const policy::Method& policy_method(std::string_view name);

/// One rule for each slot, without its value. Fills in the names of the random variables too.
[[nodiscard]] std::vector<PolicyRule> list_slots(const policy::Problem& problem,
                                                 std::vector<std::string>& observations);

}  // namespace oddsmith
