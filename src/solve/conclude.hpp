#pragma once

#include <optional>

#include "solve/run.hpp"

/// How what a search has established becomes a result.
namespace oddsmith {

struct Answer {
  Result result;  ///< Without the names of its strategy and its solutions.
  Stop stop = Stop::none;
  std::optional<Strategy> strategy;
  std::optional<Audit> audit;     ///< Of the strategy, if its probabilities are known exactly.
  std::optional<Worth> estimate;  ///< Of the weight that it reaches, if they were sampled.
  std::optional<Gain> gain;       ///< Likewise, of what it adds to making no decision true.
  std::vector<Plan> listed;
};

/// The one way from an incumbent to a result. Its strategy is evaluated afresh and held against
/// every constraint, and no rounding is left to decide. `listed` is what the run's collector got.
/// Throws: std::logic_error on a disagreement, which is our fault and never an answer.
[[nodiscard]] Answer conclude(Run& run, std::vector<Plan> listed = {});

/// The first step of that: the probabilities under the incumbent, which they must bear out.
[[nodiscard]] std::vector<Wide> confirmed_chances(Run& run);

/// `fresh` is a strategy's value by a new evaluation, in which it is `feasible` or not.
void confirm(bool feasible, double fresh, double claimed, const Form& objective);

[[nodiscard]] double relative_gap(double bound, double objective);
/// 1 − gain / bound, and 0 where there is nothing to gain.
[[nodiscard]] double gain_gap(double bound, double gain);

/// Sets the status, bound and gap of a result that has its objective, if a solution was `found` and
/// the problem has one. `bound` is as the model states it, and `sign` is -1 where that minimises.
template <class AnyResult>
void set_status(AnyResult& result, bool found, bool proved, std::optional<double> bound,
                double sign) {
  result.status = found ? (proved ? Status::optimal : Status::feasible)
                        : (proved ? Status::infeasible : Status::unknown);
  result.bound = proved ? result.objective : bound;
  if (!result.objective || !result.bound) return;
  result.bound = sign * std::max(sign * *result.bound, sign * *result.objective) + 0.0;
  result.gap = relative_gap(*result.bound, *result.objective);
}

/// Tells the job's callback how far a search has come, at most ten times a second.
class Reporter {
 public:
  explicit Reporter(const Job& job) : job_(job) {}

  /// The model's objective is `sign` × (`constant` + the incumbent's).
  template <class Solution>
  void report(const IncumbentOf<Solution>& incumbent, double sign, double constant = 0,
              std::optional<double> baseline = {}) {
    if (incumbent.settled()) return;
    report(incumbent.best() ? std::optional(sign * (constant + incumbent.value())) : std::nullopt,
           sign * (constant + incumbent.bound()), baseline);
  }
  /// The `baseline` is that of a network's gain.
  void report(std::optional<double> objective, double bound, std::optional<double> baseline);

 private:
  const Job& job_;
  double next_ = 0.25;
};

}  // namespace oddsmith
