#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/policy.hpp"

/// Small random multi-stage problems, and the enumeration of all their policies. Each expression is
/// made as a text and as a plain function, so nothing here is shared with the solver.
namespace oddsmith::oracle {

using Values = std::vector<std::int64_t>;

struct Formula {
  std::string text;
  std::function<std::int64_t(const Values&)> value;  ///< Given a value for each variable.
};

struct StagedProblem {
  struct Variable {
    std::string name;
    int stage;
    Values values;
    std::vector<double> probabilities;  ///< Empty for a decision.
  };

  std::vector<Variable> variables;
  std::vector<std::pair<Formula, double>> chances;
  std::vector<Formula> requirements;
  std::optional<Formula> objective;
  bool minimize = false;

  [[nodiscard]] std::string text() const;
};

/// A problem with at most so many policies.
[[nodiscard]] StagedProblem random_staged_problem(std::uint64_t seed, double max_policies);

struct Verdict {
  bool satisfies = true;
  std::vector<double> chances;
  std::vector<double> failures;  ///< Their complements.
  double objective = 0;
};

[[nodiscard]] Verdict judge(const StagedProblem& problem, const std::vector<PolicyRule>& policy);

/// One verdict for each policy, by its number.
[[nodiscard]] std::vector<Verdict> judge_all(const StagedProblem& problem);
/// Nothing if it is no policy of this problem.
[[nodiscard]] std::optional<std::size_t> policy_number(const StagedProblem& problem,
                                                       const std::vector<PolicyRule>& policy);

struct Census {
  std::uint64_t count = 0;
  std::optional<double> optimum;
};

[[nodiscard]] Census enumerate_policies(const StagedProblem& problem);

}  // namespace oddsmith::oracle
